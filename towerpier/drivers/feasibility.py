"""Getting to a point that can be analysed, then to a feasible one, or saying what prevents it."""

import numpy as np

from towerpier.drivers.optimizers import slsqp, trust_region
from towerpier.drivers.outcome import Floats
from towerpier.drivers.problem import Ending, Point, Search
from towerpier.drivers.sampling import latin_hypercube, spread
from towerpier.drivers.space import Space, least_violation
from towerpier.drivers.stationarity import balance, bound_normals

_RESCUE_SAMPLES = 64


def analysable_start(search: Search) -> Point:
    """The start; failing that a point towards the upper bounds, centre or lower, or a sample."""
    if not search.best.rejected:
        return search.best
    box, start = search.problem.variables, search.start
    diagonal = np.outer([1.0, 0.5, 0.0], np.ones(start.size))
    fractions = np.vstack([diagonal, latin_hypercube(_RESCUE_SAMPLES, start.size, seed=0)])
    targets = spread(box, start, fractions, search.settings.logarithmic)
    # Short moves first, so that different starts stay different.
    moves = [
        start + share * (target - start)
        for target in targets[:3]
        for share in (0.02, 0.1, 0.3, 1.0)
    ]
    for x in [*moves, *targets[3:]]:
        if not search.analyse(box.clip(x)).rejected:
            break
    return search.best


def restore(search: Search, point: Point, *, gradients: bool) -> Point:
    """Minimise the largest violation from `point`, stopping at the first feasible iterate."""
    for radius in (0.5, 0.1, 0.02):
        if search.feasible(point):
            break
        previous, point = point, _lessen_violation(Space(search, point), radius, gradients)
        if point.violation > (1 - 1e-4) * previous.violation:
            break
    return point


def _lessen_violation(space: Space, radius: float, gradients: bool) -> Point:
    search, program = space.search, least_violation(space)
    feasibility = search.settings.feasibility_tolerance
    reached = [space.origin]
    limit = 50 if gradients else 100 * program.start.size

    def visit(z: Floats) -> bool:
        reached.append(space.analyse(z[:-1]))
        return search.feasible(reached[-1]) or len(reached) > limit

    if gradients:
        end = slsqp(program, visit, min(1e-8, 0.01 * feasibility), feasibility)
    else:
        radii = (radius, min(1e-7, 0.1 * feasibility))
        end = trust_region("cobyla", program, visit, radii, feasibility)
    visit(end)
    return min(reached, key=lambda point: point.violation)


def settled(search: Search, point: Point, message: str) -> Ending:
    """End a derivative-free search, which proves nothing where rejected points hem it in."""
    space = Space(search, point)
    steps = 1e-4 * np.eye(space.zero.size)
    if search.problem.rejected and any(space.analyse(z).rejected for z in (*steps, *-steps)):
        return Ending(search, point, False, "stalled beside designs that cannot be analysed")
    return Ending(search, point, True, message)


def conflicting_rows(search: Search, point: Point) -> list[int]:
    """The rows that hold the largest violation up at a least-violating point.

    A row can equal the largest violation merely because the search had no reason to lower it
    further. Such a row has no multiplier, and is left out.
    """
    problem, space = search.problem, Space(search, point)
    tied = np.flatnonzero(problem.excess(point.rows) >= (1 - 1e-3) * point.violation)
    if tied.size == 1 or space.zero.size == 0:
        return tied.tolist()
    # Differences serve every driver, and multipliers are needed only roughly.
    steps = space.inward(1e-5)
    changes = [space.analyse(z).rows[tied] - point.rows[tied] for z in np.diag(steps)]
    slopes = np.sign(point.rows[tied])[:, None] * np.transpose(changes) / steps
    if not np.isfinite(slopes).all():
        return tied.tolist()
    slopes /= np.maximum(np.linalg.norm(slopes, axis=1), 1e-3 * point.violation)[:, None]
    residual, weights = balance(slopes, bound_normals(space.lower, space.upper), ridge=1e-3)
    balanced = np.linalg.norm(residual) < 0.02
    return (tied[weights > 1e-3 * weights.max()] if balanced else tied).tolist()
