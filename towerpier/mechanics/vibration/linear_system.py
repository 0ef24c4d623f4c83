"""Linear systems in state space: the modes of a structure, and filters that shape noise."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from towerpier.mechanics.arrays import Array, Scalar, diagonal_matrix, join, matrix_of, per_entry


class LinearSystem(NamedTuple):
    """ṡ = matrix · s + inlet · input."""

    matrix: Array
    inlet: Array

    @property
    def size(self) -> int:
        return int(self.matrix.shape[-1])


def modal_system(frequency: Array, damping_matrix: Array, participation: Array) -> LinearSystem:
    """q̈ + C q̇ + Ω² q = −Γ a, for the ground acceleration a.

    The state is (Ω q, q̇). Both halves are velocities, which keeps the matrix well balanced.
    """
    omega = diagonal_matrix(frequency)
    matrix = join([join([0 * omega, omega], -1), join([-omega, -damping_matrix], -1)], -2)
    return LinearSystem(matrix, join([0 * participation, -participation], -1))


def classical_damping(frequency: Array, damping: Array) -> Array:
    """The diagonal modal damping matrix of these damping ratios."""
    return diagonal_matrix(2 * damping * frequency)


@dataclass(frozen=True, eq=False)
class Filter:
    """A second-order filter (low Ω² + band Ω s + high s²) / (s² + 2 ζ Ω s + Ω²)."""

    frequency: Scalar
    damping: Scalar
    low: Scalar = 0.0
    band: Scalar = 0.0
    high: float = 0.0

    def power_gain(self, frequency: Array) -> Array:
        ratio = (frequency / per_entry(self.frequency)) ** 2
        passed = (per_entry(self.low) - self.high * ratio) ** 2 + per_entry(self.band) ** 2 * ratio
        return passed / ((1 - ratio) ** 2 + 4 * per_entry(self.damping) ** 2 * ratio)

    def feeding(self, system: LinearSystem) -> LinearSystem:
        """The system driven through this filter, whose two states are appended to its own."""
        omega, zeta = self.frequency, self.damping
        own = matrix_of([[0.0, omega], [-omega, -2 * zeta * omega]])
        outlet = matrix_of([[self.low - self.high, self.band - 2 * zeta * self.high]])
        upper = join([system.matrix, system.inlet[..., None] * outlet], -1)
        lower = join([np.zeros((2, system.size)), own], -1)
        inlet = join([system.inlet * self.high, per_entry(omega) * np.array([0.0, 1.0])], -1)
        return LinearSystem(join([upper, lower], -2), inlet)
