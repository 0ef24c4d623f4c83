"""Measures of a recorded motion: its response spectrum and its significant duration."""

import numpy as np
from numpy.typing import ArrayLike

from towerpier.mechanics.arrays import Array
from towerpier.mechanics.time_stepping import exact_step

_RIGID = 1e-6  # a period this many time steps long moves with the ground


def pseudo_acceleration(
    acceleration: Array, time_step: float, periods: ArrayLike, damping: float
) -> Array:
    """`(2 pi / T)^2 max|u|` for motions (..., samples), as (..., periods).

    Each oscillator is at rest at the first sample, and its peak is taken at the samples.
    A period of zero gives the peak ground acceleration.
    """
    peaks = [
        np.abs(_pseudo_history(acceleration, time_step, period, damping)).max(axis=-1)
        for period in np.atleast_1d(np.asarray(periods, dtype=float))
    ]
    return np.stack(peaks, axis=-1)


def significant_duration(acceleration: Array, time_step: float) -> float:
    """The time from 5% to 95% of the Arias intensity (Trifunac & Brady 1975)."""
    peak = np.abs(acceleration).max()
    if peak == 0:
        return 0.0
    power = (acceleration / peak) ** 2
    intensity = np.concatenate([[0.0], np.cumsum(power[:-1] + power[1:])])
    start, end = np.interp([0.05, 0.95], intensity / intensity[-1], np.arange(intensity.size))
    return float((end - start) * time_step)


def _pseudo_history(acceleration: Array, time_step: float, period: float, damping: float) -> Array:
    """`omega^2 u` at every sample after the first."""
    from scipy.signal import lfilter  # slow to import, and most runs read no record

    if period < _RIGID * time_step:
        return acceleration
    # With the state (omega^2 u, omega u'), the matrices are well scaled at any period.
    omega = 2 * np.pi / period
    system = omega * np.array([[0.0, 1.0], [-1.0, -2 * damping]])
    step = exact_step(system, np.array([0.0, -omega]), time_step)
    (p, q), (r, s) = step.transition
    first, second = (
        step.from_start[i] * acceleration[..., :-1] + step.from_end[i] * acceleration[..., 1:]
        for i in range(2)
    )
    # Eliminating the velocity leaves a two-term recurrence. Filtering each step's load, and not
    # the samples, keeps the start at rest when the first sample is not zero.
    forcing = first.copy()
    forcing[..., 1:] += q * second[..., :-1] - s * first[..., :-1]
    return lfilter([1.0], [1.0, -(p + s), p * s - q * r], forcing)
