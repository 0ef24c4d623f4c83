"""The load-and-resistance-factor check of Nakayama & Komatsu (1986).

The case schema imports this, so it does without SciPy, which is slow to load.
"""

import math
from dataclasses import dataclass

from towerpier.mechanics.arrays import Scalar


@dataclass(frozen=True, eq=False)
class DesignRule:
    """γp Qp + γw K Qs ≤ φ Rn, where the nominal resistance Rn is `nominal_ratio` times the mean."""

    nominal_ratio: Scalar
    resistance_factor: Scalar
    permanent_factor: Scalar
    variable_factor: Scalar

    def response_factor(self, permanent: Scalar, mean: Scalar, load_ratio: Scalar) -> Scalar:
        """The K that makes the rule an equality at this load ratio. It may be less than 1."""
        factored = self.resistance_factor * self.nominal_ratio * (permanent + mean) / load_ratio
        return (factored - self.permanent_factor * permanent) / (self.variable_factor * mean)


def least_probability(resistance_cov: float) -> float:
    """That of a negative resistance: no target at or below it means anything."""
    return math.erfc(1 / (resistance_cov * math.sqrt(2))) / 2 if resistance_cov else 0.0
