"""Time histories of a linear system under random ground motions of a given power spectrum.

A motion is the start of a long periodic sum of harmonics with Gaussian amplitudes (Rice 1944),
sampled by FFT and linear between its samples. Three things keep that from biasing the response:

- Linear interpolation scales a harmonic's amplitude by sinc²(ω Δt / 2), so each is raised by that.
- A stationary start is the steady state under the same harmonics, and so has the right
  correlation with the motion that follows.
- The step and the period are refined until the harmonics give the spectrum's own variances.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.special import betaincinv

from towerpier.mechanics.arrays import Array, quadratic_form
from towerpier.mechanics.time_stepping import Stepper, exact_step
from towerpier.mechanics.vibration.linear_system import LinearSystem, modal_system
from towerpier.mechanics.vibration.power_spectrum import PowerSpectrum

TOLERANCE = 0.001  # on a standard deviation
_LONGEST_STEP = 0.02  # s
_BLOCK = 16  # steps
_FEWEST_MODES = 8
_MOST_SAMPLES = 2**18  # in one period
_BATCH_SAMPLES = 2**21  # of all the motions that are in memory at once
_PHASE = 0.15  # rad of the fastest response between instants: peaks are 0.1% low on average


class ModalStructure(NamedTuple):
    """q̈ + C q̇ + Ω² q = −Γ a, with the responses `influence` q."""

    frequency: Array
    damping_matrix: Array
    participation: Array
    influence: Array

    @property
    def system(self) -> LinearSystem:
        return modal_system(self.frequency, self.damping_matrix, self.participation)

    @property
    def outputs(self) -> Array:
        """The responses from the state of `system`."""
        return np.hstack([self.influence / self.frequency, np.zeros_like(self.influence)])

    def lowest(self, count: int) -> "ModalStructure":
        """With only its lowest modes."""
        frequency, damping, participation, influence = (part[..., :count] for part in self)
        return ModalStructure(frequency, damping[:count], participation, influence)

    def deviations(self, spectrum: PowerSpectrum) -> Array:
        """The stationary standard deviation of each response."""
        return np.sqrt(quadratic_form(self.outputs, spectrum.state_moment(self.system)))


@dataclass(frozen=True, eq=False)
class _Harmonics:
    time_step: float
    samples: int  # in one period
    amplitudes: Array  # the standard deviation of each one's cosine part, and of its sine part
    steady: Array  # (state, harmonic): the complex steady state under each, at that amplitude

    @classmethod
    def of(
        cls, system: LinearSystem, spectrum: PowerSpectrum, time_step: float, samples: int
    ) -> "_Harmonics":
        cycles = fft.rfftfreq(samples)  # a step
        frequency, spacing = 2 * np.pi * cycles / time_step, 2 * np.pi / (samples * time_step)
        # The mean over each harmonic's band, since a table may jump within one.
        band = frequency[:, None] + spacing * (np.arange(8) - 3.5) / 8
        power = spacing * spectrum.density(np.abs(band).ravel()).reshape(band.shape).mean(1)
        power[[0, -1]] /= 2
        amplitudes = np.sqrt(power) / np.sinc(cycles) ** 2

        step, turn = exact_step(*system, time_step), np.exp(2j * np.pi * cycles)
        poles, shapes = np.linalg.eig(step.transition)
        start, end = (np.linalg.solve(shapes, b)[:, None] for b in (step.from_start, step.from_end))
        steady = shapes @ (amplitudes * (start + end * turn) / (turn - poles[:, None]))
        return cls(time_step, samples, amplitudes, steady)

    def deviations(self, structure: ModalStructure) -> Array:
        """Of each response, at the samples."""
        return np.linalg.norm(structure.outputs @ self.steady, axis=1)


def _converged_harmonics(
    structure: ModalStructure, spectrum: PowerSpectrum, duration: float, exact: Array
) -> _Harmonics:
    """The cheapest found that give the `exact` deviations, in whole blocks of the duration."""
    system = structure.system
    time_step = duration / (_BLOCK * math.ceil(duration / (_BLOCK * _LONGEST_STEP)))
    # The response must forget the end of a motion before the period brings its start again.
    memory = 1 / max(-np.linalg.eigvals(system.matrix).real.max(), 1e-9)
    period = max(
        min(max(duration + 5 * memory, 8 * memory), _MOST_SAMPLES * time_step), 2 * duration
    )
    samples = 2 * fft.next_fast_len(math.ceil(period / time_step / 2), real=True)
    chosen = _Harmonics.of(system, spectrum, time_step, samples)
    while 2 * chosen.samples <= _MOST_SAMPLES:
        found = chosen.deviations(structure) / exact
        if np.abs(found - 1).max() <= TOLERANCE:
            break
        # If a longer period changes nothing, the missing power lies above the highest harmonic.
        longer = _Harmonics.of(system, spectrum, chosen.time_step, 2 * chosen.samples)
        if np.abs(longer.deviations(structure) / exact - found).max() > TOLERANCE / 2:
            chosen = longer
        else:
            chosen = _Harmonics.of(system, spectrum, chosen.time_step / 2, longer.samples)
    return chosen


class Shaker:
    """Shakes one structure for `duration`. `error` is what remains of the bias of a deviation."""

    def __init__(
        self, structure: ModalStructure, spectrum: PowerSpectrum, duration: float, from_rest: bool
    ) -> None:
        self._scale = structure.deviations(spectrum)
        # Under white noise, theory needs many more modes for the rates than the peaks need.
        while len(structure.frequency) > _FEWEST_MODES:
            fewer = structure.lowest(len(structure.frequency) // 2)
            if np.abs(fewer.deviations(spectrum) / self._scale - 1).max() > TOLERANCE / 2:
                break
            structure = fewer
        system = structure.system
        chosen = _converged_harmonics(structure, spectrum, duration, self._scale)
        self.error = float(np.abs(chosen.deviations(structure) / self._scale - 1).max())
        self._harmonics, self._from_rest, self.time_step = chosen, from_rest, chosen.time_step
        self._steps = round(duration / chosen.time_step)

        # Single precision halves the work. Responses are in standard deviations meanwhile.
        self._outputs = structure.outputs / self._scale[:, None]
        rates = np.linalg.norm(self._outputs @ system.matrix @ chosen.steady, axis=1)
        turn = min(rates.max() * self.time_step, np.pi)  # of the fastest response, in one step
        substeps = math.ceil(turn / _PHASE)
        self._stepper = Stepper(
            *system,
            self._outputs,
            self.time_step,
            steps=_BLOCK,
            substeps=substeps,
            dtype=np.float32,
        )
        widest = max(chosen.samples, 4 * _BLOCK * substeps * len(self._outputs))
        self._batch = min(max(_BATCH_SAMPLES // widest, 1), 128)
        # Re(h (α + iβ)) for pairs (α, β) that lie side by side.
        self._steady = chosen.steady.conj().astype(np.complex64).view(np.float32)
        self._weights = (chosen.amplitudes / 2).astype(np.float32)
        self._weights[[0, -1]] *= 2  # the inverse FFT counts every other harmonic twice

    def motions(self, count: int, random: np.random.Generator) -> tuple[Array, Array]:
        """Ground accelerations (samples, count), and the states (n, count) at their start."""
        pairs = random.standard_normal((count, self._steady.shape[1]), np.float32)
        lines = pairs.view(np.complex64) * self._weights
        periods = fft.irfft(lines, self._harmonics.samples, norm="forward", overwrite_x=True)
        state = self._steady @ pairs.T
        return periods[:, : self._steps + 1].T, 0 * state if self._from_rest else state

    def shake(self, count: int, random: np.random.Generator) -> tuple[Array, Array]:
        """Each response's peak, and its mean square over time, as (count, responses)."""
        peaks, squares = np.zeros((2, len(self._scale), count))
        for first in range(0, count, self._batch):
            batch = slice(first, min(first + self._batch, count))
            acceleration, state = self.motions(batch.stop - first, random)
            peak = np.abs(self._outputs @ state).astype(np.float32)
            for responses, _ in self._stepper.blocks(acceleration, state):
                np.maximum(peak, np.abs(responses, out=responses).max(1), out=peak)
                squares[:, batch] += responses[:, responses.shape[1] // 2 - 1] ** 2  # mid-block
            peaks[:, batch] = peak
        return peaks.T * self._scale, squares.T * self._scale**2 * (_BLOCK / self._steps)


def binomial_interval(events: Array, trials: int, confidence: float) -> tuple[Array, Array]:
    """Two-sided bounds on a probability, which cover it at least so often (Clopper & Pearson)."""
    tail, others = (1 - confidence) / 2, trials - events
    low = betaincinv(np.maximum(events, 1), others + 1, tail)
    high = betaincinv(events + 1, np.maximum(others, 1), 1 - tail)
    return np.where(events > 0, low, 0.0), np.where(others > 0, high, 1.0)
