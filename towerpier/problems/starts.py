"""Where the search begins."""

import numpy as np

from towerpier.drivers.sampling import latin_hypercube
from towerpier.inputs.case import Case
from towerpier.mechanics.arrays import Array
from towerpier.mechanics.structure.system import euler_load
from towerpier.problems.design import Design, profile_of


def first_start(case: Case) -> Design:
    """The case's design, resampled to the profile and held to the bounds; else a stout one."""
    count = len(profile_of(case).stations)
    given = case.design.inertia or (3 * _least_inertia(case),)
    inertia = np.interp(np.linspace(0, 1, count), np.linspace(0, 1, len(given)), given)
    if count == 1:
        inertia = np.mean(given, keepdims=True)
    return _within_bounds(case, inertia, case.design.pier_width or 0.8 * case.pier.height)


def spread_starts(case: Case, count: int, seed: int) -> list[Design]:
    """Seeded, plausible towers from slender to stiff.

    The local optima lie on either side of the designs where a tower mode meets the pier's, so
    what matters is to vary the tower's stiffness as a whole, and not each station by itself.
    """
    lower, upper = case.design.inertia_bounds
    least = min(max(_least_inertia(case), lower), upper)
    most = min(20 * least, upper)
    depth = np.linspace(-0.25, 0.75, len(profile_of(case).stations))
    # The most slender tower often has a narrow basin of its own, so it is always tried.
    samples = [(0.0, 0.0, 0.3), *latin_hypercube(max(count - 1, 0), 3, seed)][:count]
    return [
        _within_bounds(
            case,
            least * (most / least) ** stiffness * 6.0 ** (taper * depth * (len(depth) > 1)),
            0.25 * case.pier.height * 6.0**width,
        )
        for stiffness, taper, width in samples
    ]


def _least_inertia(case: Case) -> float:
    """About what a uniform tower needs against buckling under the cable, or its own weight."""
    tower = case.tower
    own_weight = tower.unit_weight * tower.area.coefficient * tower.height
    load = case.buckling.safety_factor * max(tower.cable_load, own_weight)
    held = load / float(euler_load(np.asarray(tower.elastic_modulus), tower.height))
    # Without a cable spring the effective length is 2 and not 0.7; a soft one makes up a part.
    free = held * (2 / 0.7) ** 2 * (1 - tower.cable_stiffness * tower.height / load)
    return max(held, free)


def _within_bounds(case: Case, inertia: Array, width: float) -> Design:
    inertia = np.clip(inertia, *case.design.inertia_bounds)
    return Design(tuple(inertia.tolist()), float(np.clip(width, *case.design.pier_width_bounds)))
