"""Response spectra from a table, and from recorded motions."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from towerpier.mechanics.arrays import Array, Scalar, per_entry
from towerpier.mechanics.complex_step import at_least, interpolate
from towerpier.mechanics.parameters import parameter
from towerpier.mechanics.spectra.corrections import CORRECTIONS, CorrectionName

_STEEPEST_RISE = 10  # of the power law beyond a table; a near-vertical end would overflow


@dataclass(frozen=True, eq=False)
class TabulatedSpectrum:
    """Linear between rows, level before the first, and a power law through the last two after."""

    periods: Array
    accelerations: Array
    damping_correction: CorrectionName
    damping: Scalar = parameter(None, "damping ratio at which the table was drawn", 0.05)
    scale: Scalar = parameter(None, "factor on the table's accelerations", 1.0)

    @property
    def period_range(self) -> tuple[float, float]:
        return float(self.periods[0]), float(self.periods[-1])

    @property
    def ground_peak(self) -> Scalar | None:
        at_zero = self.periods[0] == 0 and self.accelerations[0] > 0
        return self.scale * float(self.accelerations[0]) if at_zero else None

    def acceleration(self, period: Array, damping: Array) -> Array:
        (before, last), (value_before, value) = self.periods[-2:], self.accelerations[-2:]
        power = np.log(value / value_before) / np.log(last / before) if before else 0.0
        tail = at_least(period / last, 1.0) ** min(power, _STEEPEST_RISE)
        correct = CORRECTIONS[self.damping_correction]
        factor = correct(damping) * per_entry(self.scale / correct(self.damping))
        return factor * tail * interpolate(period, self.periods, self.accelerations)


_PERIODS = np.geomspace(0.01, 20, 265)  # 24 an octave
_DAMPINGS = np.geomspace(0.005, 0.32, 7)


@dataclass(frozen=True, eq=False)
class MeanRecordSpectrum:
    """The mean of the records' own spectra, at each mode's own damping.

    A bicubic spline in logarithms through a grid of exact values gives it smooth derivatives.
    """

    surface: Any  # ln acceleration over ln period and ln damping
    mean_peak: float
    scale: Scalar = parameter(None, "factor on the records", 1.0)
    period_range = (0.0, float(_PERIODS[-1]))

    @classmethod
    def of(cls, records: Sequence[tuple[Array, float]]) -> "MeanRecordSpectrum":
        """From pairs of an acceleration history and its time step."""
        from scipy.interpolate import RectBivariateSpline

        from towerpier.mechanics.record_spectrum import pseudo_acceleration

        spectra = [
            [pseudo_acceleration(history, step, _PERIODS, damping) for damping in _DAMPINGS]
            for history, step in records
        ]
        mean = np.log(np.mean(spectra, axis=0)).T
        surface = RectBivariateSpline(np.log(_PERIODS), np.log(_DAMPINGS), mean)
        return cls(surface, float(np.mean([np.abs(history).max() for history, _ in records])))

    @property
    def ground_peak(self) -> Scalar:
        return self.scale * self.mean_peak

    def acceleration(self, period: Array, damping: Array) -> Array:
        # A stiffer mode than the grid's moves with the ground.
        x, y = np.broadcast_arrays(np.log(at_least(period, _PERIODS[0])), np.log(damping))
        near_x = np.minimum(x.real, np.log(_PERIODS[-1]))
        near_y = np.clip(y.real, *np.log(_DAMPINGS[[0, -1]]))
        # The first-order terms carry the complex step, and continue the surface past its edges.
        value = self.surface.ev(near_x, near_y)
        value = value + (x - near_x) * self.surface.ev(near_x, near_y, dx=1)
        value = value + (y - near_y) * self.surface.ev(near_x, near_y, dy=1)
        return per_entry(self.scale) * np.exp(value)
