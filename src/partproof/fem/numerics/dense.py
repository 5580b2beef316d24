"""The dense step of a Cholesky factorisation, by SciPy's LAPACK.

It is called through its C entry points because SciPy's Python wrappers copy sub-matrices and hold the GIL.
"""

import ctypes
from collections.abc import Callable

import numpy as np
from numba.extending import get_cython_function_address

from partproof.fem.numerics.compiled import Floats


def _routine(module: str, name: str, arguments: int) -> Callable[..., None]:
    address = get_cython_function_address(f"scipy.linalg.cython_{module}", name)
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(address)


_POTRF, _TRSM, _SYRK = _routine("lapack", "dpotrf", 5), _routine("blas", "dtrsm", 11), _routine("blas", "dsyrk", 10)
_ONE, _MINUS_ONE, _ZERO = (ctypes.byref(ctypes.c_double(value)) for value in (1, -1, 0))


def eliminate(rows: Floats, update: Floats) -> None:
    """Turn a front's pivot rows [A B] into [U C], with UᵀU = A and UᵀC = B, and write −CᵀC into `update`.

    Only upper triangles count. LAPACK reads these row-major arrays as their transposes.
    """
    status = ctypes.c_int()
    own, whole, rest = (ctypes.byref(ctypes.c_int(size)) for size in (*rows.shape, len(update)))
    square = rows.ctypes.data
    _POTRF(b"L", own, square, whole, ctypes.byref(status))
    if status.value:
        raise np.linalg.LinAlgError("the matrix is not positive definite")
    if len(update):
        border = square + len(rows) * rows.itemsize
        _TRSM(b"R", b"L", b"T", b"N", rest, own, _ONE, square, whole, border, whole)
        _SYRK(b"L", b"N", rest, own, _MINUS_ONE, border, whole, _ZERO, update.ctypes.data, rest)
