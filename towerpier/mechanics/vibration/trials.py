"""Monte Carlo trials of one structure, each of one earthquake or of a whole service life."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from towerpier.mechanics.arrays import Array
from towerpier.mechanics.vibration.failure import ServiceLife, exposure_of
from towerpier.mechanics.vibration.ground_motion import intensity_for_peak
from towerpier.mechanics.vibration.power_spectrum import PowerSpectrum
from towerpier.mechanics.vibration.simulation import ModalStructure, Shaker

FRACTIONS = np.arange(4, 31) / 20  # of a response's capacity, at which passes are counted


class Shaking(NamedTuple):
    spectrum: PowerSpectrum
    duration: float | ServiceLife
    from_rest: bool

    @property
    def motions_a_trial(self) -> float:
        """On average."""
        life = self.duration
        return float(life.expected_events.sum()) if isinstance(life, ServiceLife) else 1.0

    def events(
        self, trials: int, random: np.random.Generator
    ) -> Iterator[tuple[Array, float, float]]:
        """For each class: the trial that each earthquake falls in, its duration and its scale."""
        if not isinstance(self.duration, ServiceLife):
            yield np.arange(trials), self.duration, 1.0
            return
        for expected, peak, duration in zip(*self.duration, strict=True):
            owners = np.repeat(np.arange(trials), random.poisson(expected, trials))
            if owners.size:
                intensity = intensity_for_peak(self.spectrum, peak, duration)
                yield owners, duration, float(np.sqrt(intensity))


class Tally(NamedTuple):
    trials: int
    buckled: int
    motions: int
    passes: Array  # (FRACTIONS, responses): the trials whose peak passed that level
    any_passes: int  # the trials in which any response passed its capacity
    squares: Array  # each response's mean square, summed over the motions
    exact_squares: Array  # the same by random-vibration theory
    error: float  # the largest `Shaker.error`

    @classmethod
    def total(cls, parts: Sequence["Tally"]) -> "Tally":
        *columns, errors = zip(*parts, strict=True)
        totals: list[Any] = [*map(sum, columns), max(errors)]
        return cls(*totals)


def run_trials(
    structure: ModalStructure | None,
    shaking: Shaking,
    capacity: Array,
    trials: int,
    random: np.random.Generator,
) -> Tally:
    """A structure that buckles, given as None, passes every level in every trial."""
    # Until an earthquake comes, not even a capacity of zero is passed.
    peaks = np.full((trials, len(capacity)), np.inf if structure is None else -np.inf)
    squares, exact_squares = np.zeros((2, len(capacity)))
    motions, error = 0, 0.0
    if structure is not None:
        for owners, duration, scale in shaking.events(trials, random):
            shaker = Shaker(structure, shaking.spectrum, duration, shaking.from_rest)
            found, mean_squares = shaker.shake(len(owners), random)
            np.maximum.at(peaks, owners, scale * found)
            squares += scale**2 * mean_squares.sum(0)
            exact_squares += scale**2 * len(owners) * _mean_variance(structure, shaking, duration)
            motions, error = motions + len(owners), max(error, shaker.error)
    passes = np.array([(peaks > fraction * capacity).sum(0) for fraction in FRACTIONS])
    failures, buckled = int((peaks > capacity).any(1).sum()), trials * (structure is None)
    return Tally(trials, buckled, motions, passes, failures, squares, exact_squares, error)


def _mean_variance(structure: ModalStructure, shaking: Shaking, duration: float) -> Array:
    exposure = exposure_of(*structure, shaking.spectrum, duration, from_rest=shaking.from_rest)
    variance = exposure.deviation[0] ** 2
    if not shaking.from_rest:
        return variance[0]
    return (variance.sum(0) - variance[-1] / 2) / len(variance)  # trapezoids, from zero
