"""Time stepping of `x' = A x + b a(t)`, exact where `a` is linear between samples.

This is the method of Nigam & Jennings (1969), for any number of states and any damping.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.linalg import expm

from towerpier.mechanics.arrays import Array


@dataclass(frozen=True)
class ExactStep:
    """One step: `x[k+1] = transition x[k] + from_start a[k] + from_end a[k+1]`."""

    transition: Array
    from_start: Array
    from_end: Array


def exact_step(system: Array, load: Array, time_step: float) -> ExactStep:
    """The step for `A = system` (..., n, n) and `b = load` (..., n).

    The input and its rise over the step join the state, so that one matrix exponential gives all
    three matrices (Van Loan 1978) and `A` need be neither invertible nor diagonalisable.
    """
    n = system.shape[-1]
    augmented = np.zeros((*system.shape[:-2], n + 2, n + 2))
    augmented[..., :n, :n] = system * time_step
    augmented[..., :n, n] = load * time_step
    augmented[..., n, n + 1] = 1.0
    rows = expm(augmented)[..., :n, :]
    level, rise = rows[..., n], rows[..., n + 1]
    return ExactStep(rows[..., :n], level - rise, rise)


def states(step: ExactStep, acceleration: Array, initial: Array | None = None) -> Iterator[Array]:
    """The state (..., n) of one system at each sample of the motions (..., samples).

    The first is `initial`, or rest. They come one at a time, so that a caller who wants only the
    peaks of many motions never holds the histories.
    """
    state = np.zeros((*acceleration.shape[:-1], step.from_end.size))
    if initial is not None:
        state += initial
    yield state
    loads = np.stack([step.from_start, step.from_end])
    for k in range(acceleration.shape[-1] - 1):
        state = state @ step.transition.T + acceleration[..., k : k + 2] @ loads
        yield state
