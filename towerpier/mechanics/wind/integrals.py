"""The two integrals of a gust response: over a pair of points, and over frequency."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from towerpier.mechanics.arrays import Array, Scalar, per_entry
from towerpier.mechanics.complex_step import at_least, through

FREQUENCY_NODES = 48
_FAR_STEP = 1.5  # far from a resonance, ln f advances by this multiple of the rule's step
_LOWEST, _HIGHEST = 3e-5, 100.0  # the rule's ends, as multiples of the extreme frequency scales
_FULLY_COHERENT = 1e-7  # a shorter panel would lose more to rounding than it gains


def coherent_means(panels: Iterable[tuple[Array, Array]]) -> list[Array]:
    """The mean over each panel of ∫ g(s′) exp(−|s − s′|) ds′, from the panels' ∫ g ds and lengths.

    Times each panel's load and summed, it is the double integral of g(s) g(s′) exp(−|s − s′|). The
    exponential is integrated exactly, so its ridge may be far narrower than a panel. It also
    factors, so one running sum in each direction carries the effect of all the other panels.
    """
    means, passes = [], []
    for load, length in panels:
        length = at_least(length, _FULLY_COHERENT)
        lost = through(lambda x: -np.expm1(-x), lambda x: np.exp(-x), length)
        reach = lost / length
        means.append(load * (2 * (1 - reach) / length))
        passes.append((reach, load * reach, 1 - lost))
    for order in range(len(means)), reversed(range(len(means))):
        carried: Any = 0.0
        for panel in order:
            reach, at_edge, kept = passes[panel]
            means[panel] = means[panel] + reach * carried
            carried = carried * kept + at_edge
    return means


def coherent_sum(panels: Iterable[tuple[Array, Array]]) -> Any:
    """That double integral."""
    panels = list(panels)
    return sum(load * mean for (load, _), mean in zip(panels, coherent_means(panels), strict=True))


def amplification(ratio: Array, damping: Scalar) -> Array:
    """An oscillator's squared response over the static one, at these ratios of frequency."""
    return 1 / ((1 - ratio**2) ** 2 + (2 * per_entry(damping) * ratio) ** 2)


def pair_amplification(frequencies: Array, natural: Array, damping: Array) -> Array:
    """Mode r's part of 2 Re(Hᵣ Hₛ*), of shape (..., r, frequencies, s); |Hᵣ|² where s = r.

    The two modes of a pair share it in the ratio of their own |H|², so that each part resonates at
    one frequency only, and that mode's rule integrates it.
    """
    ratio = frequencies / natural[..., None]
    real, imaginary = (1 - ratio**2)[..., None], (2 * damping[..., None] * ratio)[..., None]
    other_ratio = frequencies[..., None] / natural[..., None, None, :]
    other_real = 1 - other_ratio**2
    other_imaginary = 2 * damping[..., None, None, :] * other_ratio
    own = real**2 + imaginary**2
    both = own + other_real**2 + other_imaginary**2
    return 2 * (real * other_real + imaginary * other_imaginary) / (own * both)


def resonance_rule(
    natural: Array, damping: Array, corner: Scalar, nodes: int = FREQUENCY_NODES
) -> tuple[Array, Array]:
    """Frequencies and weights, on a new last axis, for a load spectrum times `amplification`.

    The load's spectrum is flat well below `corner` and falls above it. This is the trapezoidal
    rule in t, where sinh(ln(f/fₙ) / c) = (ξ/c) sinh t: its nodes are as dense as the resonance is
    narrow, even in ln f far from it, and smooth functions of every argument.
    """
    width = damping / np.sqrt(1 + damping**2) / _FAR_STEP
    spread = (1 + 2 * damping) * (1 + corner / natural)  # an overdamped mode has two corners
    lowest = _LOWEST * corner / natural / spread
    first, last = (
        np.arcsinh(np.sinh(np.log(end) / _FAR_STEP) / width) for end in (lowest, _HIGHEST * spread)
    )
    step = per_entry((last - first) / nodes)
    t = per_entry(first) + step * (np.arange(nodes) + 0.5)
    stretched = per_entry(width) * np.sinh(t)
    frequency = per_entry(natural) * np.exp(_FAR_STEP * np.arcsinh(stretched))
    slope = _FAR_STEP * per_entry(width) * np.cosh(t) / np.sqrt(1 + stretched**2)
    return frequency, frequency * slope * step
