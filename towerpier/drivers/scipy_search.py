"""A local search by a SciPy optimiser, restarted until its answer stands up to a check."""

import numpy as np

from towerpier.drivers.feasibility import restore, settled
from towerpier.drivers.optimizers import evolve, slsqp, trust_region
from towerpier.drivers.outcome import Floats
from towerpier.drivers.problem import Ending, Point, Search
from towerpier.drivers.space import Space, cheapest_design
from towerpier.drivers.stationarity import is_stationary

SCIPY_OPTIMIZERS = ("slsqp", "cobyla", "cobyqa", "differential-evolution")

_ROUNDS = 8
_PATIENCE = 15  # SLSQP iterations without a gain in objective or violation
_SLACK = 1e-5  # relative gain that the feasibility tolerance alone can explain


def scipy_search(search: Search, point: Point, optimizer: str, seed: int) -> Ending:
    """Search from an analysable `point`."""
    settings, gradients = search.settings, optimizer == "slsqp"
    search.record(point)
    if optimizer == "differential-evolution":
        point, optimizer = _round(search, point, optimizer, seed=seed), "cobyqa"
    for attempt in range(_ROUNDS):
        previous = point
        point = _round(search, point, optimizer, radius=0.05 if attempt else 0.5)
        point = restore(search, point, gradients=gradients)
        if not search.feasible(point) and search.best.violation < 0.999 * point.violation:
            point = restore(search, search.best, gradients=gradients)
        if not search.feasible(point):
            return Ending(search, search.best, False, "no feasible design was found")
        size = Space(search, point).objective_size()
        if search.best.objective < point.objective - _SLACK * size:
            point = search.best
        search.record(point)
        gain = (previous.objective - point.objective) / size
        moved = not search.feasible(previous) or gain > settings.tolerance
        if gradients:
            program = cheapest_design(Space(search, point))
            if is_stationary(program, 10 * np.sqrt(settings.tolerance)):
                return Ending(search, point, True, "the optimality conditions hold")
        if _spent(search):
            return Ending(search, point, False, "stopped at max_iterations")
        if gradients and not moved:
            break
        if not gradients and attempt and search.feasible(previous) and gain < _SLACK:
            return settled(search, point, "a restart found nothing better")
    return Ending(search, point, False, "stalled where the optimality conditions do not hold")


def _spent(search: Search) -> bool:
    return len(search.history) > search.settings.max_iterations


def _round(
    search: Search, origin: Point, optimizer: str, *, radius: float = 0.5, seed: int = 0
) -> Point:
    """One run of the optimiser, in coordinates and scales chosen afresh at `origin`."""
    settings, space = search.settings, Space(search, origin)
    program = cheapest_design(space)
    noticeable = settings.tolerance * space.objective_size()
    iterates: list[Point] = []
    idle = 0

    def gains_on(point: Point, other: Point) -> bool:
        return point.objective < other.objective - noticeable or (
            not search.feasible(other) and point.violation < 0.99 * other.violation
        )

    def visit(z: Floats) -> bool:
        nonlocal idle
        if _spent(search):
            return True
        point = space.analyse(z)
        search.record(point)
        if optimizer == "slsqp":
            # Noise, a kink or conflicting limits can keep SLSQP circling for ever.
            idle = 0 if all(gains_on(point, other) for other in iterates) else idle + 1
            iterates.append(point)
        return idle > (3 if search.feasible(point) else _PATIENCE) or _spent(search)

    feasibility = settings.feasibility_tolerance
    if optimizer == "slsqp":
        stretch = space.stretch(program)
        end = stretch * slsqp(
            program.in_units_of(stretch),
            lambda steps: visit(stretch * steps),
            settings.tolerance,
            feasibility,
        )
    elif optimizer == "differential-evolution":
        end = evolve(program, visit, seed)
    else:
        radii = (radius, min(radius, 100 * settings.tolerance))
        end = trust_region(optimizer, program, visit, radii, feasibility)
    point = space.analyse(end)
    return search.best if point.rejected else point
