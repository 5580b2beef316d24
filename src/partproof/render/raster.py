"""The loops over pixels, compiled. Points are (x, y, nearness) in pixels; a plane is (a, b, c, d) in the same."""

import math

from numba import njit

from partproof.render.mesh import Floats, Integers

EMPTY = -1e30
Corner = tuple[float, float, float]


@njit(inline="always")
def _corners(points: Floats, triangles: Integers, index: int) -> tuple[Corner, Corner, Corner]:
    """As tuples, which cost far less than rows of an array."""
    i, j, k = triangles[index, 0], triangles[index, 1], triangles[index, 2]
    return (
        (points[i, 0], points[i, 1], points[i, 2]),
        (points[j, 0], points[j, 1], points[j, 2]),
        (points[k, 0], points[k, 1], points[k, 2]),
    )


@njit(cache=True)
def fill(
    points: Floats,
    triangles: Integers,
    first: int,
    plane: Floats,
    depth: Floats,
    owner: Integers,
) -> None:
    """Each pixel keeps its nearest triangle, numbered from `first`. What lies above the plane is left out."""
    height, width = depth.shape
    for index in range(len(triangles)):
        a, b, c = _corners(points, triangles, index)
        a, b = (a, b) if a[1] <= b[1] else (b, a)
        b, c = (b, c) if b[1] <= c[1] else (c, b)
        a, b = (a, b) if a[1] <= b[1] else (b, a)
        top, bottom = max(math.ceil(a[1] - 0.5), 0), min(math.ceil(c[1] - 0.5), height)
        area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
        if top >= bottom or abs(area) < 1e-9:
            continue
        along_x = ((b[2] - a[2]) * (c[1] - a[1]) - (c[2] - a[2]) * (b[1] - a[1])) / area
        along_y = ((c[2] - a[2]) * (b[0] - a[0]) - (b[2] - a[2]) * (c[0] - a[0])) / area
        long_side = (c[0] - a[0]) / (c[1] - a[1])
        upper_side, lower_side = (b[0] - a[0]) / max(b[1] - a[1], 1e-12), (c[0] - b[0]) / max(c[1] - b[1], 1e-12)
        for row in range(top, bottom):
            y = row + 0.5
            across = c[0] + (y - c[1]) * long_side
            beside = b[0] + (y - b[1]) * (upper_side if y < b[1] else lower_side)
            left, right = min(across, beside), max(across, beside)
            for column in range(max(math.ceil(left - 0.500001), 0), min(math.ceil(right - 0.499999), width)):
                x = column + 0.5
                z = a[2] + along_x * (x - a[0]) + along_y * (y - a[1])
                if z > depth[row, column] and plane[0] * x + plane[1] * y + plane[2] * z + plane[3] <= 0:
                    depth[row, column] = z
                    owner[row, column] = first + index


@njit(cache=True)
def facing(points: Floats, triangles: Integers, normals: Floats) -> None:
    """Each triangle's normal: to the right, upwards, and towards the eye."""
    for index in range(len(triangles)):
        a, b, c = _corners(points, triangles, index)
        ux, uy, uz, vx, vy, vz = b[0] - a[0], a[1] - b[1], b[2] - a[2], c[0] - a[0], a[1] - c[1], c[2] - a[2]
        x, y, z = uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx
        length = max(math.sqrt(x * x + y * y + z * z), 1e-30)
        normals[index, 0], normals[index, 1], normals[index, 2] = x / length, y / length, z / length


@njit(cache=True)
def paint(owner: Integers, light: Floats, contrast: float, ink: Floats, pixels: Integers) -> None:
    """Lights and outlines the plain colours in `pixels`, on a white ground."""
    for row in range(owner.shape[0]):
        for column in range(owner.shape[1]):
            line = 0.85 * ink[row, column]
            lit = (1 + contrast * (light[row, column] - 1)) * (1 - line)
            for channel in range(3):
                plain = 255.0 if owner[row, column] < 0 else pixels[row, column, channel]
                pixels[row, column, channel] = min(plain * lit + (22 + 6 * channel) * line, 255.0)


@njit(cache=True)
def shade(
    owner: Integers,
    points: Floats,
    triangles: Integers,
    normals: Floats,
    values: Floats,
    light: Floats,
    value: Floats,
) -> None:
    """The brightness at each covered pixel, and the field's value there."""
    for row in range(owner.shape[0]):
        for column in range(owner.shape[1]):
            if not 0 <= owner[row, column] < len(triangles):
                continue
            i, j, k = (
                triangles[owner[row, column], 0],
                triangles[owner[row, column], 1],
                triangles[owner[row, column], 2],
            )
            x, y = column + 0.5 - points[i, 0], row + 0.5 - points[i, 1]
            jx, jy = points[j, 0] - points[i, 0], points[j, 1] - points[i, 1]
            kx, ky = points[k, 0] - points[i, 0], points[k, 1] - points[i, 1]
            v, w = (x * ky - kx * y) / (jx * ky - kx * jy), (jx * y - x * jy) / (jx * ky - kx * jy)
            u = 1 - v - w
            nx = u * normals[i, 0] + v * normals[j, 0] + w * normals[k, 0]
            ny = u * normals[i, 1] + v * normals[j, 1] + w * normals[k, 1]
            nz = u * normals[i, 2] + v * normals[j, 2] + w * normals[k, 2]
            scale = math.copysign(1 / max(math.sqrt(nx * nx + ny * ny + nz * nz), 1e-12), nz)
            key = max((-0.36 * nx + 0.66 * ny + 0.66 * nz) * scale, 0.0)
            light[row, column] = 0.42 + 0.42 * key + 0.26 * nz * scale + 0.1 * key**16
            value[row, column] = u * values[i] + v * values[j] + w * values[k]


@njit(cache=True)
def outline(
    owner: Integers, depth: Floats, solids: Integers, faces: Integers, normals: Floats, bend: float, ink: Floats
) -> None:
    """How dark a line each pixel gets: full between solids, at creases and silhouettes, faint between tangent faces.

    Within one face, a crease is a turn whose cosine is below `bend`.
    """
    height, width = owner.shape
    for row in range(height - 1):
        for column in range(width - 1):
            for down, across in ((0, 1), (1, 0)):
                here, there = owner[row, column], owner[row + down, column + across]
                if here == there:
                    continue
                if here < 0 or there < 0 or solids[here] != solids[there]:
                    dark = 1.0
                else:
                    p, q = normals[here], normals[there]
                    # On a smooth surface the step in depth is no more than its slope explains.
                    slope = 1 / max(min(abs(p[2]), abs(q[2])), 0.02)
                    step = abs(depth[row, column] - depth[row + down, column + across]) > 2 * slope + 1
                    sharp = abs(p[0] * q[0] + p[1] * q[1] + p[2] * q[2]) < (
                        0.9 if faces[here] != faces[there] else bend
                    )
                    dark = 1.0 if step or sharp else 0.3 if faces[here] != faces[there] else 0.0
                ink[row, column] = max(ink[row, column], dark)
                ink[row + down, column + across] = max(ink[row + down, column + across], dark / 2)
