"""Variances of responses: stationary, or building up from rest."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import expm

from towerpier.mechanics.arrays import Array, Scalar, join, per_entry, quadratic_form
from towerpier.mechanics.vibration.linear_system import LinearSystem
from towerpier.mechanics.vibration.power_spectrum import FilteredNoise


class ResponseMoments(NamedTuple):
    variance: Array
    rate_variance: Array
    covariance: Array  # of the response and its rate; zero when stationary


def response_moments(
    state_covariance: Array, frequency: Array, influence: Array, cross_terms: bool = True
) -> ResponseMoments:
    """Of each row of `influence`, from the covariance of a `modal_system`'s state."""
    count = frequency.shape[-1]
    q, v = slice(count), slice(count, 2 * count)
    kept = 1.0 if cross_terms else np.eye(count)
    by_state = influence / frequency[..., None, :]
    return ResponseMoments(
        quadratic_form(by_state, kept * state_covariance[..., q, q]),
        quadratic_form(influence, kept * state_covariance[..., v, v]),
        ((by_state @ (kept * state_covariance[..., q, v])) * influence).sum(-1),
    )


@dataclass(frozen=True, eq=False)
class FromRest:
    """A system at rest when shaking that is already stationary begins (Fujita & Ishida).

    The state is the system's followed by the filters', and
    P(t) = P∞ + e^(At) (P(0) − P∞) e^(Aᵀt).
    """

    driven: LinearSystem
    stationary: Array
    shortfall: Array  # P(0) − P∞

    @classmethod
    def of(cls, system: LinearSystem, noise: FilteredNoise) -> "FromRest":
        driven = noise.driving(system)
        stationary = noise.whole_covariance(driven)
        shortfall = -stationary
        shortfall[..., system.size :, system.size :] = 0
        return cls(driven, stationary, shortfall)

    def transition(self, time: Scalar) -> Array:
        """e^(At)."""
        return expm(self.driven.matrix * per_entry(time, 2))

    def covariance(self, transition: Array) -> Array:
        """P(t), from e^(At)."""
        return self.stationary + transition @ self.shortfall @ transition.mT

    def history(self, duration: Scalar, steps: int) -> Array:
        """P at the end of each of the equal steps, on a new axis before the matrix's."""
        powers = self.transition(duration / steps)[..., None, :, :]
        while powers.shape[-3] < steps:
            powers = join([powers, powers[..., -1:, :, :] @ powers], -3)
        stationary, shortfall = self.stationary[..., None, :, :], self.shortfall[..., None, :, :]
        return FromRest(self.driven, stationary, shortfall).covariance(powers[..., :steps, :, :])
