"""A function of a real matrix, times a vector, by diagonalisation."""

from collections.abc import Callable

import numpy as np

from towerpier.mechanics.arrays import Array
from towerpier.mechanics.complex_step import carries_step, real_point, with_step

Terms = Callable[[Array], tuple[Array, Array]]
"""Values and slopes of real-analytic functions at complex points, one function a last index."""


def function_times(matrix: Array, vector: Array, terms: Terms, weights: Array) -> Array:
    """f(A) b for f = Σ weightₙ termₙ, where A has a full set of eigenvectors.

    The eigenvalues are truly complex, so the step is kept apart from them and carried by the
    divided differences of Daleckii and Krein (Higham 2008, Functions of Matrices, section 3.2).
    """
    poles, basis = np.linalg.eig(real_point(matrix))
    poles, inverse = poles.astype(complex), np.linalg.inv(basis)
    values, slopes = terms(poles)
    weight = real_point(weights)[..., None]
    value, slope = (values @ weight)[..., 0], (slopes @ weight)[..., 0]
    modal = np.matvec(inverse, real_point(vector))
    point = np.matvec(basis, value * modal).real
    if not carries_step(matrix, vector, weights):
        return point

    gap = poles[..., :, None] - poles[..., None, :]
    close = np.abs(gap) <= 1e-6 * np.abs(poles[..., None])
    divided = np.where(
        close,
        (slope[..., :, None] + slope[..., None, :]) / 2,
        (value[..., :, None] - value[..., None, :]) / np.where(close, 1, gap),
    )
    change = (
        np.matvec((inverse @ matrix.imag @ basis) * divided, modal)
        + value * np.matvec(inverse, vector.imag)
        + (values @ weights.imag[..., None])[..., 0] * modal
    )
    return with_step(point, np.matvec(basis, change).real)
