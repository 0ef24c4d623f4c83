"""Words and labels that several pages share."""

import shlex
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from towerpier.inputs.case import Case

MODEL_LIMITS = (
    "For preliminary design. The model is linear elastic and moves along the bridge axis only. It "
    "leaves out local buckling, bearing pressure, and movement of the tower top from traffic and "
    "temperature."
)


def plain(name: str) -> str:
    """`tower stress` for `tower_stress`."""
    return name.replace("_", " ")


def listed(names: Iterable[str], otherwise: str = "none") -> str:
    """`a, b and c`, in plain words."""
    *most, last = [plain(name) for name in names] or [otherwise]
    return f"{', '.join(most)} and {last}" if most else last


def station_names(case: "Case") -> list[str]:
    """A label for each inertia of the profile, from the top down."""
    from towerpier.problems.design import profile_of  # it loads OpenMDAO; other pages need not

    stations = profile_of(case).stations
    if len(stations) == 1:
        return ["Inertia"]
    inner = [f"Inertia at {station:.1%} of the height" for station in stations[1:-1]]
    return ["Inertia at the top", *inner, "Inertia at the base"]


def rerun(command: str, **flags: object) -> str:
    """The command that repeats a run, once the report's inputs are saved as case.toml."""
    given = [(f"--{name.replace('_', '-')}", v) for name, v in flags.items() if v is not None]
    return shlex.join(
        ["towerpier", command, "case.toml", *(str(w) for pair in given for w in pair)]
    )
