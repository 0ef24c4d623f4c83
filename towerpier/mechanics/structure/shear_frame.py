"""A shear frame: a chain of floor masses and storey springs, numbered from the ground up."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import svd

from towerpier.mechanics.arrays import Array
from towerpier.mechanics.vibration.linear_system import (
    LinearSystem,
    classical_damping,
    modal_system,
)


class FrameModes(NamedTuple):
    """Classically damped modes, on the last axis, each scaled to a participation factor of 1.

    So each row of `shapes`, which belongs to one floor, sums to 1.
    """

    frequency: Array  # rad/s, rising
    damping: Array
    shapes: Array

    @property
    def system(self) -> LinearSystem:
        damping_matrix = classical_damping(self.frequency, self.damping)
        return modal_system(self.frequency, damping_matrix, np.ones(self.frequency.shape))

    @property
    def drifts(self) -> Array:
        """Each floor's displacement less that of the one below."""
        return np.diff(self.shapes, axis=-2, prepend=0.0)


def frame_modes(mass: Array, stiffness: Array, damping: Array) -> FrameModes:
    """All the modes. `damping` holds one ratio for each, or one for all."""
    # K = Dᵀ diag(k) D. The singular values of this factor keep the low modes' digits.
    drift = np.eye(len(mass)) - np.eye(len(mass), k=-1)
    factor = np.sqrt(stiffness)[:, None] * drift / np.sqrt(mass)
    vectors, frequency, _ = svd(factor.T, lapack_driver="gesvd")
    shapes = vectors[:, ::-1] / np.sqrt(mass)[:, None]
    return FrameModes(frequency[::-1], damping * np.ones(len(mass)), shapes * (mass @ shapes))


def single_mass(period: Array, damping: float) -> FrameModes:
    """An oscillator, or a batch of them."""
    frequency = 2 * np.pi / period[..., None]
    return FrameModes(frequency, np.full(frequency.shape, damping), np.ones((1, 1)))
