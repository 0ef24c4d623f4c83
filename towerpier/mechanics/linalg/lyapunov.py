"""The Lyapunov equation, by the Schur method of Bartels & Stewart (1972)."""

from collections.abc import Callable

import numpy as np
from scipy.linalg import lapack

from towerpier.mechanics.arrays import Array
from towerpier.mechanics.complex_step import carries_step, real_point


def solve_lyapunov(matrix: Array, source: Array) -> Array:
    """P such that A P + P Aᵀ + Q = 0, for a stable A and a symmetric Q."""
    stepped = carries_step(matrix, source)
    a, q = np.broadcast_arrays(real_point(matrix), real_point(source))
    shape = np.broadcast_shapes(matrix.shape, source.shape)
    solution = np.empty(shape, complex if stepped else float)
    if stepped:
        a_change = np.broadcast_to(matrix.imag, shape)
        q_change = np.broadcast_to(source.imag, shape)
    for member in np.ndindex(a.shape[:-2]):
        solve = _solver(a[member])
        point = solve(q[member][None])[0]
        if stepped:
            directions = (slice(None), *member)
            drift = a_change[directions] @ point
            solution[directions] = point + 1j * solve(drift + drift.mT + q_change[directions])
        else:
            solution[member] = point
    return solution


def _solver(a: Array) -> Callable[[Array], Array]:
    """Factors A once, for a stack of sources."""
    triangular, _, _, _, basis, _, _ = lapack.dgees(lambda real, imaginary: None, a)

    def solve(sources: Array) -> Array:
        rotated = basis.T @ sources @ basis
        for source in rotated:
            answer, scale, _ = lapack.dtrsyl(triangular, triangular, source, tranb="T")
            source[...] = answer / -scale
        return basis @ rotated @ basis.T

    return solve
