"""The design variables of a case."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from towerpier.errors import InputError
from towerpier.inputs.case import Case
from towerpier.mechanics.structure.profile import Profile

DESIGN_VARIABLES = ("inertia", "pier_width")
_FREE_STATIONS = 7


@dataclass(frozen=True)
class Design:
    """Second moments of area in m⁴, from the top down, and the pier's width in m."""

    inertia: tuple[float, ...]
    pier_width: float

    @classmethod
    def of(cls, values: Any) -> "Design":
        """From a mapping that holds the design variables."""
        inertia, width = (np.ravel(values[name]).tolist() for name in DESIGN_VARIABLES)
        return cls(tuple(inertia), width[0])

    def values(self) -> dict[str, Any]:
        """As the model's inputs."""
        return {"inertia": np.array(self.inertia), "pier_width": np.float64(self.pier_width)}

    def to_dict(self) -> dict[str, Any]:
        return {"inertia": list(self.inertia), "pier_width": self.pier_width}


def profile_of(case: Case) -> Profile:
    given = len(case.design.inertia or ())
    stations = case.tower.stations or (given if given > 1 else _FREE_STATIONS)
    return Profile.named(case.tower.profile, stations)


def stated_design(case: Case) -> Design:
    """The design that the case states, which must be whole and fit its profile."""
    inertia, width = case.design.inertia, case.design.pier_width
    if inertia is None or width is None:
        key = "inertia" if inertia is None else "pier_width"
        raise InputError(f"design.{key}: missing; state a design, or let `optimize` find one")
    if len(inertia) != (count := len(profile_of(case).stations)):
        raise InputError(
            f"design.inertia: the {case.tower.profile} profile takes {count} "
            f"value{'s' * (count > 1)}, from the top down; got {len(inertia)}"
        )
    return Design(inertia, width)


def bounds_of(case: Case) -> dict[str, tuple[float, float]]:
    return {"inertia": case.design.inertia_bounds, "pier_width": case.design.pier_width_bounds}
