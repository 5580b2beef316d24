"""Sparse Cholesky factorisation by Intel MKL's PARDISO, where it is installed."""

import ctypes
import os
import weakref
from contextlib import suppress
from functools import cache
from importlib import metadata

import numpy as np
from scipy import sparse

from partproof.core.errors import ToolError
from partproof.fem.numerics.compiled import Floats, floats, indices, thread_count

_FACTORISE, _SOLVE, _RELEASE = 12, 33, -1
_POSITIVE_DEFINITE = 2
_ZERO_PIVOT, _NO_MEMORY = -4, -2


@cache
def library() -> ctypes.CDLL | None:
    """MKL, found from its package's file list: pypardiso's own search takes seconds."""
    # Idle OpenMP threads would otherwise spin on the cores that the kernels need.
    os.environ.setdefault("KMP_BLOCKTIME", "0")
    with suppress(metadata.PackageNotFoundError, OSError):
        for file in metadata.files("mkl") or ():
            if "mkl_rt" in file.name:
                return ctypes.CDLL(str(file.locate()))
    return None


class Pardiso:
    """The factor of a positive definite matrix, given as its upper triangle."""

    def __init__(self, upper: sparse.bsr_array) -> None:
        matrix = upper.tocsr()
        matrix = sparse.triu(matrix, format="csr")
        self._size = matrix.shape[0]
        self._arrays = floats(matrix.data), indices(matrix.indptr), indices(matrix.indices)
        self._handle, self._settings = np.zeros(64, np.int64), np.zeros(64, np.int32)
        self._settings[[0, 1, 34]] = 1, 2, 1
        weakref.finalize(
            self, _call, self._handle, self._settings, _RELEASE, self._size, self._arrays, np.zeros((1, 1))
        )
        _call(self._handle, self._settings, _FACTORISE, self._size, self._arrays, np.zeros((1, 1)))

    def solve(self, loads: Floats) -> Floats:
        """One solution for each row of `loads`."""
        return _call(self._handle, self._settings, _SOLVE, self._size, self._arrays, floats(loads))


def _call(
    handle: np.ndarray, settings: np.ndarray, phase: int, size: int, arrays: tuple[np.ndarray, ...], loads: Floats
) -> Floats:
    mkl = library()
    assert mkl is not None
    mkl.MKL_Set_Num_Threads_Local(thread_count())
    result, error = np.empty_like(loads), np.zeros(1, np.int32)
    arguments = handle, 1, 1, _POSITIVE_DEFINITE, phase, size, *arrays, 0, len(loads), settings, 0, loads, result, error
    held = [np.array(item, np.int32) if isinstance(item, int) else item for item in arguments]
    mkl.pardiso(*(ctypes.c_void_p(item.ctypes.data) for item in held))
    if error[0] == _ZERO_PIVOT:
        raise np.linalg.LinAlgError("the matrix is not positive definite")
    if error[0]:
        raise ToolError(
            f"the direct solver {'ran out of memory' if error[0] == _NO_MEMORY else f'failed ({error[0]})'}"
        )
    return result
