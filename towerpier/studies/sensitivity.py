"""What each limit costs, and how the optimum moves with each input."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from towerpier import defaults
from towerpier.errors import InputError
from towerpier.inputs.case import Case, Formulation
from towerpier.mechanics.arrays import Array
from towerpier.problems.design import Design
from towerpier.problems.model import Model
from towerpier.problems.optimum import Optimum, optimize
from towerpier.studies.local_search import descend
from towerpier.studies.sensitivity_check import Check, check_by_solving
from towerpier.studies.sensitivity_kkt import STATIONARY, Turn
from towerpier.studies.sensitivity_problem import Limit, LocalProblem
from towerpier.version import FORMAT, __version__

NEAR = 0.02  # the active set is about to change if a relative change of an input this small does it
_FAR = 1.0  # in logarithms: a first-order estimate of a change further off means nothing
_ONE_SIDED = 1e-5  # the least difference between the elasticities for a fall and for a rise
_RIVAL = 0.01  # another local optimum that is this little dearer may soon be the cheaper
_MOVED = 1e-3  # of the cost, between the optimum as given and as refined


@dataclass(frozen=True)
class ActiveLimit:
    """A limit that the optimum reaches.

    `multiplier` is the cost saved, in N, for each SI unit by which the case's `key` is relaxed
    there; with no key, for each unit of utilisation. `elasticity` is the same in proportion.
    """

    limit: Limit
    key: str | None
    multiplier: float
    elasticity: float


@dataclass(frozen=True)
class Change:
    """The estimated `value` of an input at which a limit enters or leaves the active set."""

    value: float
    limit: Limit
    enters: bool


@dataclass(frozen=True)
class Parameter:
    """Derivatives of the optimum by one input, in SI. An elasticity is d ln result / d ln value.

    If the cost has a corner here, `one_sided` has the elasticities for a fall and for a rise, and
    the cost's derivative is their mean. `below` and `above` are the nearest changes on each side.
    """

    value: float
    cost_derivative: float
    cost_elasticity: float
    design_derivative: Design
    design_elasticity: Design
    one_sided: tuple[float, float] | None
    below: Change | None
    above: Change | None
    check: Check | None = None


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """`design` and `cost` are those of `optimum`, refined onto its active limits.

    `parameters` is keyed by case key and ranked by the cost's elasticity, and `active_set` by
    elasticity. Both are empty if there is no feasible design.
    """

    optimum: Optimum = field(repr=False)
    design: Design
    cost: float
    active_set: tuple[ActiveLimit, ...] = ()
    parameters: Mapping[str, Parameter] = field(default_factory=dict, repr=False)
    kkt_residual: float = math.nan
    degenerate: bool = False
    warnings: tuple[str, ...] = ()

    @property
    def about_to_change(self) -> bool:
        """Whether a change of 2% in one input is estimated to change the active set."""
        return _nearest_change(self.parameters) is not None

    @property
    def confirmed(self) -> bool | None:
        """Whether solving again agreed with every elasticity; None if that was not asked for."""
        checks = [each.check.agrees for each in self.parameters.values() if each.check]
        return all(checks) if checks else None

    @property
    def ok(self) -> bool:
        return self.optimum.ok and self.kkt_residual <= STATIONARY and self.confirmed is not False

    def to_dict(self) -> dict[str, Any]:
        """The result ready for JSON."""
        return {
            "format": FORMAT,
            "formulation": self.optimum.formulation,
            "feasible": self.optimum.feasible,
            "cost": self.cost,
            "design": self.design.to_dict(),
            "active_set": [_plain(active) for active in self.active_set],
            "parameters": {key: _plain(each) for key, each in self.parameters.items()},
            "kkt_residual": self.kkt_residual,
            "degenerate": self.degenerate,
            "about_to_change": self.about_to_change,
            "confirmed": self.confirmed,
            "resolution": asdict(self.optimum.resolution),
            "optimizer": self.optimum.optimizer.to_dict(),
            "warnings": list(self.warnings),
            "case": self.optimum.case.resolved(),
            "version": __version__,
        }


def _plain(item: ActiveLimit | Parameter) -> dict[str, Any]:
    def with_lists(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        return {name: list(value) if isinstance(value, tuple) else value for name, value in pairs}

    return asdict(item, dict_factory=with_lists)


def sensitivity(
    case: Case | Optimum,
    formulation: Formulation | None = None,
    *,
    check: bool = False,
    driver: str = defaults.DRIVER,
    starts: int = defaults.STARTS,
    seed: int = 0,
    progress: Callable[[int, int], None] | None = None,
) -> Sensitivity:
    """The sensitivity of an optimum. Given a case, it first runs `optimize` with these settings.

    `check` also solves again with each input raised and lowered, and compares.
    """
    if isinstance(case, Case):
        optimum = optimize(case, formulation, driver=driver, starts=starts, seed=seed)
    elif not isinstance(case, Optimum):
        raise InputError(f"case: expected a Case or an Optimum, got {type(case).__name__}")
    elif formulation not in (None, case.formulation):
        raise InputError(f"formulation: the optimum is {case.formulation}, not {formulation}")
    else:
        optimum = case
    if not optimum.feasible:
        return Sensitivity(optimum, optimum.design, optimum.cost, warnings=optimum.warnings)

    # SUMT stops just inside its limits, and any search stops early where the cost is flat.
    setting = optimum.case, optimum.formulation, optimum.resolution
    refined = descend(*setting, optimum.design)
    design = Design.of(refined.design) if refined.feasible else optimum.design
    model = Model(*setting)
    problem = LocalProblem(model, design)
    parameters = dict(_parameters(problem, design))
    for column, key in enumerate(parameters) if check else ():
        found = check_by_solving(model, design, problem, column)
        parameters[key] = replace(parameters[key], check=found)
        if progress:
            progress(column + 1, len(parameters))
    ranked = dict(sorted(parameters.items(), key=lambda p: -round(abs(p[1].cost_elasticity), 9)))
    active_set = _active_set(problem)
    degeneracies = list(_degeneracies(problem, active_set))
    return Sensitivity(
        optimum,
        design,
        problem.cost,
        active_set,
        ranked,
        problem.point.residual,
        bool(degeneracies),
        (*_cautions(optimum, problem, ranked), *degeneracies, *optimum.warnings),
    )


def _active_set(problem: LocalProblem) -> tuple[ActiveLimit, ...]:
    point = problem.point
    elasticities = dict.fromkeys((side.row for side in point.sides), 0.0)
    for side, multiplier in zip(point.sides, point.multipliers * point.priced, strict=True):
        elasticities[side.row] += float(multiplier)
    found = []
    for row, elasticity in elasticities.items():
        key = problem.key_of(row)
        multiplier = elasticity * problem.cost / (problem.values[key] if key else 1)
        found.append(ActiveLimit(problem.limits[row], key, multiplier, elasticity))
    return tuple(sorted(found, key=lambda active: -active.elasticity))


def _parameters(problem: LocalProblem, design: Design) -> Iterator[tuple[str, Parameter]]:
    point, sizes = problem.point, np.array([*design.inertia, design.pier_width])
    for column, (key, value) in enumerate(problem.values.items()):
        scale = float(problem.scales[column])
        fall, rise = (point.cost_slopes[:, column] / scale).tolist()
        slope, moves = (fall + rise) / 2, point.design_slopes[:, column] / scale
        below, above = (_change(problem, column, turn) for turn in point.turns(column))
        yield (
            key,
            Parameter(
                value=value,
                cost_derivative=slope * problem.cost,
                cost_elasticity=slope * value + 0.0,  # never −0.0
                design_derivative=_as_design(moves * sizes),
                design_elasticity=_as_design(moves * value),
                one_sided=(fall * value, rise * value)
                if (rise - fall) * value > _ONE_SIDED
                else None,
                below=below if value else None,
                above=above,
            ),
        )


def _as_design(entries: Array) -> Design:
    *inertia, width = (entries + 0.0).tolist()
    return Design(tuple(inertia), width)


def _change(problem: LocalProblem, column: int, turn: Turn | None) -> Change | None:
    if turn is None or abs(turn.t) > _FAR:
        return None
    limit = problem.limits[turn.row]
    if turn.row in problem.point.kinks:  # the limit itself stays, on its other side
        limit = replace(limit, name=f"kink_of_{limit.name}")
    return Change(problem.value_at(column, turn.t), limit, turn.enters)


def _nearest_change(parameters: Mapping[str, Parameter]) -> tuple[str, float, Change] | None:
    changes = [
        (key, change.value / each.value - 1, change)
        for key, each in parameters.items()
        for change in (each.below, each.above)
        if change and each.value
    ]
    near = [found for found in changes if abs(found[1]) < NEAR]
    return min(near, key=lambda found: abs(found[1]), default=None)


def _named(limit: Limit) -> str:
    height = "" if limit.height is None else f" at {limit.height:.4g} m"
    ground = f" on deterministic.ground_moduli.{limit.ground - 1}" if limit.ground else ""
    return limit.name.replace("_", " ") + height + ground


def _degeneracies(problem: LocalProblem, active_set: tuple[ActiveLimit, ...]) -> Iterator[str]:
    point, lead = problem.point, "the active set is degenerate:"
    if point.dependent:
        yield (
            f"{lead} the gradients of its limits are dependent, so the multipliers are one choice "
            "of many, and the derivatives for a rise and for a fall of an input may differ"
        )
    elif idle := [_named(active.limit) for active in active_set if not active.elasticity]:
        yield (
            f"{lead} a limit is reached but costs nothing ({', '.join(idle)}), so the design's "
            "derivatives hold only in the direction that moves away from it"
        )
    if point.kinks:
        names = ", ".join(_named(problem.limits[row]) for row in sorted(point.kinks))
        yield (
            f"{lead} the optimum lies on a kink of a limit ({names}), such as a corner of the "
            "spectrum; the derivatives follow it along the kink"
        )
    if not point.is_isolated:
        yield (
            f"{lead} the cost does not rise in every direction along its limits, so the design's "
            "derivatives are not reliable"
        )


def _cautions(
    optimum: Optimum, problem: LocalProblem, parameters: Mapping[str, Parameter]
) -> Iterator[str]:
    if not (residual := problem.point.residual) <= STATIONARY:
        yield (
            f"the optimality conditions do not hold (KKT residual {residual:.1e}), so the "
            "multipliers and derivatives are not reliable"
        )
    if wrong := [key for key, each in parameters.items() if each.check and not each.check.agrees]:
        yield f"solving again does not confirm the cost's derivative by {', '.join(wrong)}"
    if (gain := 1 - problem.cost / optimum.cost) > _MOVED:
        yield (
            f"the search stopped short: a design nearby is {gain:.2%} cheaper, and the results "
            "are for that design"
        )
    if nearest := _nearest_change(parameters):
        key, size, change = nearest
        yield (
            f"the active set is about to change: {_named(change.limit)} "
            f"{'enters' if change.enters else 'leaves'} it if {key} changes by about {size:+.2%}"
        )
    others = optimum.optimizer.local_optima[1:]
    if others and (extra := others[0].cost / optimum.cost - 1) < _RIVAL:
        yield (
            f"another local optimum costs only {extra:.2%} more; a small change of an input may "
            "make it the cheaper, which these derivatives cannot show"
        )
