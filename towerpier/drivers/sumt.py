"""Fiacco and McCormick's sequential unconstrained minimisation, cost + R Σ 1/g with R shrinking."""

import math

import numpy as np

from towerpier.drivers.feasibility import restore, settled
from towerpier.drivers.outcome import Floats
from towerpier.drivers.powell import Powell
from towerpier.drivers.problem import Ending, Point, Search
from towerpier.drivers.space import Space

_SHRINK = 0.2  # of the slack of an active constraint in each stage; R shrinks by its square
_TRANSITION = 0.3  # where 1/g gives way to a parabola, as a share of the expected slack
# Of a stage's minimum, as a share of its distance from the optimum. It is tight because a nearly
# level valley must be followed while it is still wide: later stages can hardly move along it.
_STAGE_ACCURACY = 3e-5


def extended_barrier(slack: Floats, transition: Floats) -> Floats:
    """1/g, continued below `transition` by the parabola that matches it to second order.

    This is the quadratic extended penalty of Haftka and Starnes (1976).
    """
    above = np.maximum(slack, transition)
    short = (above - slack) / above
    return (1 + short * (1 + short)) / above


class _Penalty:
    """The function that a stage minimises. Bounds count as constraints in the coordinates."""

    def __init__(self, space: Space, factor: float, size: float) -> None:
        self._space, self.factor = space, factor
        self._count = space.search.problem.inequalities
        self._bounded = np.isfinite(np.concatenate([space.lower, space.upper]))
        transition = _TRANSITION * min(math.sqrt(factor / size), 0.3)
        self._transition = np.full(self._count + self._bounded.sum(), transition)
        # Equalities have no interior: they get an augmented Lagrangian instead.
        residuals = space.origin.rows[self._count :]
        self._multipliers = np.zeros(residuals.size)
        self._stiffness = math.sqrt(size / factor) * size / np.maximum(np.abs(residuals), 1.0)

    def _slack(self, z: Floats, point: Point) -> Floats:
        room = np.concatenate([z - self._space.lower, self._space.upper - z])
        return np.concatenate([-point.rows[: self._count], room[self._bounded]])

    def __call__(self, z: Floats) -> float:
        point = self._space.analyse(z)
        if point.rejected:
            return math.inf
        total = self.factor * extended_barrier(self._slack(z, point), self._transition).sum()
        if self._multipliers.size:
            residuals = point.rows[self._count :]
            total += (self._multipliers + self._stiffness * residuals) @ residuals
        return float(point.objective + total)

    def gap(self, z: Floats, point: Point) -> float:
        """At a stage's minimum, the duality gap: how far the objective is from the optimum."""
        slack = np.maximum(self._slack(z, point), self._transition)
        equalities = np.abs(self._multipliers * point.rows[self._count :])
        return float(self.factor * (1 / slack).sum() + equalities.sum())

    def resolution(self, point: Point, feasibility: float) -> float:
        """The change of value that must be resolved for the equalities to improve."""
        residual = max(np.abs(point.rows[self._count :]).max(initial=0.0), feasibility)
        return float(self._stiffness.min(initial=np.inf) * residual**2)

    def tighten(self, z: Floats, point: Point) -> None:
        """Move on to the next stage from this one's minimum."""
        # The barrier's slope is a multiplier, which tells the slack that 1/g alone would leave.
        slack = np.minimum(self._slack(z, point), 0.0)
        pressed = _TRANSITION / np.sqrt(3 - 2 * slack / self._transition)
        self._transition *= _SHRINK * np.where(slack < -0.05 * self._transition, pressed, 1.0)
        self.factor *= _SHRINK**2
        residuals = point.rows[self._count :]
        self._multipliers += 2 * self._stiffness * residuals
        loose = np.abs(residuals) > self._space.search.settings.feasibility_tolerance
        self._stiffness[loose] /= _SHRINK


def sumt_search(search: Search, point: Point, initial_penalty: float | None) -> Ending:
    """Search from an analysable `point`. `initial_penalty` is in the objective's model units."""
    search.record(point)
    size = Space(search, point).objective_size()
    if initial_penalty is None:
        factor = 1e-3 * size
    else:
        factor = initial_penalty * abs(search.problem.objective_weight)
    ending = _stages(Space(search, point), factor, size)
    best, end = search.best, ending.point
    if search.feasible(best):
        # A strong first barrier can push the search out of a narrow but better valley.
        size = Space(search, best).objective_size()
        margin = 10 * search.settings.tolerance * size
        if not search.feasible(end) or best.objective < end.objective - margin:
            ending = _stages(Space(search, best), 1e-7 * size, size)
    return ending


def _stages(space: Space, factor: float, size: float) -> Ending:
    search, settings = space.search, space.search.settings
    penalty, powell = _Penalty(space, factor, size), Powell(space.zero.size, size)
    z, point, gap = space.zero, space.origin, math.sqrt(factor * size)
    guess = z
    while len(search.history) <= settings.max_iterations:
        previous, previous_z = point, z
        resolution = penalty.resolution(point, settings.feasibility_tolerance)
        tolerance = _STAGE_ACCURACY * min(max(gap, settings.tolerance * size), resolution)
        start = min(z, guess, key=penalty)
        z, minimised = powell.minimize(penalty, start, max(tolerance, 1e-15 * size))
        point = space.analyse(z)
        search.record(point, float(penalty.factor / abs(search.problem.objective_weight)))
        size, gap = Space(search, point).objective_size(), penalty.gap(z, point)
        change = abs(point.objective - previous.objective)
        if search.feasible(point) and max(gap, _SHRINK * change) <= settings.tolerance * size:
            if not minimised:
                return Ending(search, point, False, "Powell's method stalled in the last stage")
            return settled(search, point, "the penalty no longer affects the objective")
        penalty.tighten(z, point)
        gap *= _SHRINK
        # The minima lie nearly on a straight line in √R.
        guess = z if previous is space.origin else z + _SHRINK * (z - previous_z)
        stuck = previous is not space.origin and point.violation > 0.8 * previous.violation > 0
        if stuck and not search.feasible(point):
            point = restore(search, point, gradients=False)
            if not search.feasible(point):
                return Ending(search, search.best, False, "stalled outside the feasible designs")
            z = guess = space.locate(point.x)
    return Ending(search, search.best, False, "stopped at max_iterations")
