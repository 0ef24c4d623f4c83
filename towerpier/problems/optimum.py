"""Finding the cheapest safe design."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any

import numpy as np
import openmdao.api as om

from towerpier import defaults
from towerpier.drivers import SCIPY_OPTIMIZERS, MultiStartDriver, Outcome, ScipyDriver, SUMTDriver
from towerpier.errors import InputError
from towerpier.inputs.case import Case, Formulation
from towerpier.inputs.case.case import choose_formulation
from towerpier.limits import MAX_STARTS
from towerpier.problems.analysis import Analysis, analysis_of
from towerpier.problems.convergence import Convergence
from towerpier.problems.design import Design, bounds_of
from towerpier.problems.groups import group_for
from towerpier.problems.model import limit_name
from towerpier.problems.resolution import Resolution, first_resolution
from towerpier.problems.starts import first_start, spread_starts

DRIVERS = ("sumt", *SCIPY_OPTIMIZERS)
AT_BOUND = 1e-3  # relative
_SAME_LANDSCAPE = 0.03  # a finer model that moves utilisations less has the same local optima


@dataclass(frozen=True)
class Trial:
    """A design on the winning search's path. `penalty` is SUMT's R for that stage, in N."""

    design: Design
    cost: float
    violation: float
    penalty: float | None
    analyses: int


@dataclass(frozen=True)
class LocalDesign:
    """A local optimum, and how many starts reached it."""

    design: Design
    cost: float
    starts: int


@dataclass(frozen=True)
class Search:
    """How the optimiser fared. `conflicts` names the limits that no design could meet together."""

    driver: str
    converged: bool
    message: str
    analyses: int
    gradients: int
    seconds: float
    starts: int
    seed: int
    local_optima: tuple[LocalDesign, ...]
    conflicts: tuple[str, ...]
    history: tuple[Trial, ...] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        def listed(items: Sequence[Trial | LocalDesign]) -> list[dict[str, Any]]:
            return [vars(item) | {"design": item.design.to_dict()} for item in items]

        lists = {"local_optima": listed(self.local_optima), "history": listed(self.history)}
        return vars(self) | lists | {"conflicts": list(self.conflicts)}


@dataclass(frozen=True, eq=False)
class Optimum(Analysis):
    """The cheapest feasible design found, or else the one that violates its limits least."""

    optimizer: Search

    @property
    def ok(self) -> bool:
        return self.feasible and self.optimizer.converged

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"optimizer": self.optimizer.to_dict()}


def optimize(
    case: Case,
    formulation: Formulation | None = None,
    *,
    driver: str = defaults.DRIVER,
    starts: int = defaults.STARTS,
    seed: int = 0,
) -> Optimum:
    """Search from the case's design and from `starts - 1` seeded others.

    The counts of elements and modes hold still within a search. They are checked at its optimum,
    and the search runs again if they fall short.
    """
    began = time.perf_counter()
    formulation, driver = choose_formulation(case, formulation), check_search(driver, starts, seed)
    resolution = first_resolution(case, formulation)
    fresh = [first_start(case), *spread_starts(case, starts - 1, seed)]
    outcomes = [_search(case, formulation, resolution, driver, fresh, seed)]
    while True:
        design = Design.of(outcomes[-1].design)
        convergence = Convergence(case, formulation, design, resolution)
        if convergence.resolution == resolution:
            break
        moved = convergence.at(resolution).change_to(convergence.at(convergence.resolution))
        resolution = convergence.resolution
        if moved < _SAME_LANDSCAPE:
            polished = _search(case, formulation, resolution, driver, _ends(outcomes[-1]), seed)
            outcomes.append(_as_continued(outcomes[-1], polished))
        else:
            outcomes.append(_search(case, formulation, resolution, driver, [*fresh, design], seed))

    analysis, outcome = analysis_of(convergence, design), outcomes[-1]
    conflicts = () if analysis.feasible else _conflicts(analysis, outcome)
    search = Search(
        driver=driver,
        converged=outcome.converged and analysis.feasible,
        message=outcome.message,
        analyses=sum(each.analyses for each in outcomes),
        gradients=sum(each.gradients for each in outcomes),
        seconds=time.perf_counter() - began,
        starts=starts,
        seed=seed,
        local_optima=tuple(
            LocalDesign(Design.of(end.design), end.objective, end.starts) for end in outcome.optima
        ),
        conflicts=conflicts,
        history=tuple(
            Trial(
                Design.of(step.design), step.objective, step.violation, step.penalty, step.analyses
            )
            for step in outcome.history
        ),
    )
    warnings = (*_search_cautions(analysis, search), *analysis.warnings)
    return Optimum(**vars(analysis) | {"warnings": warnings}, optimizer=search)


def check_search(driver: str, starts: int, seed: int) -> str:
    """Refuse settings that `optimize` cannot use, and return the driver's proper name."""
    if not isinstance(starts, int | np.integer) or not 1 <= starts <= MAX_STARTS:
        raise InputError(f"starts: expected a whole number from 1 to {MAX_STARTS}, got {starts!r}")
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"seed: expected a whole number from 0 up, got {seed!r}")
    name = str(driver).lower().replace("_", "-")
    if name not in DRIVERS:
        hint = "".join(f"; did you mean {close}?" for close in get_close_matches(name, DRIVERS, 1))
        raise InputError(f"driver: expected one of {', '.join(DRIVERS)}, got {driver!r}{hint}")
    return name


def _search(
    case: Case,
    formulation: Formulation,
    resolution: Resolution,
    driver: str,
    starts: Sequence[Design],
    seed: int,
) -> Outcome:
    group = group_for(formulation)(case, resolution, lean=True)
    group.add_optimization()
    # In logarithms the cost and the utilisations are nearly linear.
    shared = {"logarithmic": True, "jacobian": group.total_jacobian}
    local: SUMTDriver | ScipyDriver
    if driver == "sumt":
        local = SUMTDriver(initial_penalty=case.search.initial_penalty, **shared)
    else:
        local = ScipyDriver(driver, seed=int(seed), **shared)
    candidates = [start.values() for start in starts[1:]]
    search = MultiStartDriver(local, starts=len(set(starts)), candidates=candidates)
    problem = om.Problem(group, search, reports=False, group_by_pre_opt_post=False)
    problem.setup(derivatives=False)
    for name, value in starts[0].values().items():
        problem.set_val(name, value)
    with np.errstate(invalid="ignore"):  # a buckled trial design is NaN until it is rejected
        problem.run_driver()
    return search.outcome


def _ends(outcome: Outcome) -> list[Design]:
    designs = outcome.design, *(end.design for end in outcome.optima)
    return list(dict.fromkeys(map(Design.of, designs)))


def _as_continued(coarse: Outcome, fine: Outcome) -> Outcome:
    """A search from the optima of a coarser model, with that one's path and tally of starts."""
    tally = [0] * len(fine.optima)
    for end in coarse.optima if fine.optima else ():
        distances = [_distance(end.design, other.design) for other in fine.optima]
        tally[int(np.argmin(distances))] += end.starts
    optima = [replace(end, starts=max(n, 1)) for end, n in zip(fine.optima, tally, strict=True)]
    before = coarse.history[-1].analyses if coarse.history else 0
    onward = (replace(step, analyses=before + step.analyses) for step in fine.history)
    return replace(fine, optima=tuple(optima), history=(*coarse.history, *onward))


def _distance(first: Any, second: Any) -> float:
    return float(sum((np.log(first[name] / second[name]) ** 2).sum() for name in first))


def _conflicts(analysis: Analysis, outcome: Outcome) -> tuple[str, ...]:
    named = dict.fromkeys(limit_name(name) for name, _ in outcome.conflicts)
    return tuple(named) or analysis.governing or ("buckling",)


def bounds_reached(case: Case, design: Design) -> Iterator[tuple[str, str]]:
    """Each design variable that stands at a bound, with "lower" or "upper"."""
    for name, bounds in bounds_of(case).items():
        values = design.values()[name]
        for side, bound in zip(("lower", "upper"), bounds, strict=True):
            if bounds[0] < bounds[1] and np.any(np.abs(values / bound - 1) < AT_BOUND):
                yield name, side


def _search_cautions(analysis: Analysis, search: Search) -> Iterator[str]:
    case = analysis.case
    if not analysis.feasible:
        excess = np.nanmax([np.max(value) for value in analysis.utilization.values()]) - 1
        limits = " and ".join(name.replace("_", " ") for name in search.conflicts)
        yield (
            f"no feasible design was found within the bounds; in conflict: {limits}"
            + (f"; the least violation found is {excess:.3%} over the limit" if excess > 0 else "")
        )
    elif not search.converged:
        yield f"the search did not converge ({search.message}); a cheaper design may exist"
    for name, side in bounds_reached(case, analysis.design):
        gain = "a cheaper design" if analysis.feasible else "a feasible design"
        yield (
            f"design.{name}_bounds: the {side} bound governs, and not a limit of the structure; "
            f"{gain} may lie beyond it"
        )
    if case.ground.model == "springs":
        yield (
            "ground: the given springs stayed the same at every pier width; check that they "
            f"hold for {analysis.design.pier_width:.3g} m"
        )
