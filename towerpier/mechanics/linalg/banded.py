"""Symmetric beam matrices, stored by rows: band[..., i, 3 + j - i] holds entry (i, j).

Slots that fall outside the matrix are ignored, so `band[..., n:, :]` is the matrix with its first
n degrees of freedom held.
"""

from functools import cache

import numpy as np

from towerpier.mechanics.arrays import Array

HALF_WIDTH = 3
WIDTH = 2 * HALF_WIDTH + 1


def assemble(elements: Array) -> Array:
    """The band of a chain of 4 × 4 element matrices, each sharing a node with the next."""
    count = elements.shape[-3]
    band = np.zeros((*elements.shape[:-3], 2 * count + 2, WIDTH), elements.dtype)
    for row in range(4):
        band[..., row : 2 * count + row : 2, 3 - row : 7 - row] += elements[..., row, :]
    return band


def add_to_corner(band: Array, corner: Array) -> Array:
    """A new band with a 2 × 2 matrix added on the first two degrees of freedom."""
    batch = np.broadcast_shapes(band.shape[:-2], corner.shape[:-2])
    total = np.empty(batch + band.shape[-2:], np.result_type(band, corner))
    total[...] = band
    total[..., 0, 3:5] += corner[..., 0, :]
    total[..., 1, 2:4] += corner[..., 1, :]
    return total


@cache
def _columns(size: int) -> tuple[Array, Array]:
    """The column of each slot (clipped into the matrix), and whether the slot is inside it."""
    columns = np.arange(size)[:, None] + np.arange(-HALF_WIDTH, HALF_WIDTH + 1)
    return np.clip(columns, 0, size - 1), (columns >= 0) & (columns < size)


def multiply(band: Array, vectors: Array) -> Array:
    """The matrix times a block of column vectors."""
    columns, inside = _columns(band.shape[-2])
    windows = vectors[..., columns, :] * inside[:, :, None]
    if vectors.ndim == 2 and band.ndim == 3:
        # One product a row for the whole batch is several times faster than one a member.
        return (np.ascontiguousarray(band.swapaxes(0, 1)) @ windows).swapaxes(0, 1)
    return (band[..., None, :] @ windows)[..., 0, :]


def to_dense(band: Array) -> Array:
    size = band.shape[0]
    # In rows one longer than the padded matrix's, each row of the band starts one column later.
    skewed = np.zeros((size, size + WIDTH))
    skewed[:, :WIDTH] = band
    return skewed.ravel()[:-size].reshape(size, -1)[:, HALF_WIDTH : HALF_WIDTH + size]


def to_lapack(band: Array) -> Array:
    """The layout of `scipy.linalg.solve_banded`; its last four rows are LAPACK's lower form."""
    return (band * _columns(band.shape[0])[1]).T
