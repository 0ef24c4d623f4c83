"""A power spectrum whose oscillators' expected peaks follow a response spectrum."""

from functools import cache

import numpy as np

from towerpier.mechanics.arrays import Array, Scalar, per_entry
from towerpier.mechanics.spectra.combination import ResponseSpectrum
from towerpier.mechanics.vibration.crossing import expected_peak
from towerpier.mechanics.vibration.linear_system import classical_damping, modal_system
from towerpier.mechanics.vibration.power_spectrum import PEAK_CUTOFF, PowerSpectrum, TabulatedPower

DAMPING = 0.05
FREQUENCIES = PEAK_CUTOFF * 2.0 ** (np.arange(-72, 1) / 8)  # 20 s to 0.04 s, eight an octave
_ITERATIONS = 40  # fixed, so that the result is a smooth function of the target


def oscillator_variances(spectrum: PowerSpectrum, frequency: Array) -> tuple[Array, Array]:
    """Variances of the pseudo-acceleration and its rate, for 5%-damped oscillators."""
    omega = frequency[:, None]
    system = modal_system(omega, classical_damping(omega, np.array(DAMPING)), np.ones(1))
    covariance = spectrum.state_moment(system)
    return frequency**2 * covariance[..., 0, 0], frequency**4 * covariance[..., 1, 1]


@cache
def _variances_by_row() -> tuple[Array, Array]:
    """The variances are linear in the densities; row j of each matrix is for a unit density j."""
    rows = TabulatedPower(FREQUENCIES, np.eye(len(FREQUENCIES))[:, None, :])
    return oscillator_variances(rows, FREQUENCIES)


def compatible_power(target: ResponseSpectrum, duration: Scalar) -> TabulatedPower:
    """The iteration of Kaul (1978) and Unruh & Kana (1981), with Davenport's peak factor.

    Where the target lies below what the other frequencies already cause, no non-negative density
    reaches it: the density there tends to zero, and the peaks stay above the target.
    """
    wanted = target.acceleration(2 * np.pi / FREQUENCIES, np.full(len(FREQUENCIES), DAMPING))
    variance, rate_variance = _variances_by_row()
    densities = wanted**2 * DAMPING / FREQUENCIES
    for _ in range(_ITERATIONS):
        peaks = expected_peak(densities @ variance, densities @ rate_variance, per_entry(duration))
        densities = densities * (wanted / peaks) ** 2
    return TabulatedPower(FREQUENCIES, densities)


def peak_over_target(
    spectrum: PowerSpectrum, target: ResponseSpectrum, duration: float, periods: Array
) -> Array:
    """The expected peak of each 5%-damped oscillator, over the target's value."""
    peaks = expected_peak(*oscillator_variances(spectrum, 2 * np.pi / periods), duration)
    return peaks / target.acceleration(periods, np.full(len(periods), DAMPING))
