"""The cheapest safe design of a suspension-bridge tower and its pier.

Names load on first use, because importing OpenMDAO takes over a second.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from towerpier.errors import InputError
from towerpier.version import __version__

if TYPE_CHECKING:
    from towerpier.inputs.case import Case, load_case
    from towerpier.problems.analysis import Analysis, analyze
    from towerpier.problems.design import Design
    from towerpier.problems.optimum import Optimum, optimize

_HOMES = {
    "Analysis": "problems.analysis",
    "Case": "inputs.case",
    "Design": "problems.design",
    "Optimum": "problems.optimum",
    "analyze": "problems.analysis",
    "compare": "studies.compare",
    "design_map": "studies.design_map",
    "export_opensees": "reporting.opensees",
    "gust_deck": "studies.gust_deck",
    "gust_tower": "studies.gust_tower",
    "init": "inputs.bundled",
    "load_case": "inputs.case",
    "optimize": "problems.optimum",
    "record": "studies.record",
    "reproduce": "studies.reproduce",
    "response_factor": "studies.response_factor",
    "seismic_load": "studies.seismic_load",
    "sensitivity": "studies.sensitivity",
    "show": "reporting",
    "sweep": "studies.sweep",
    "transient": "studies.transient",
    "verify": "studies.verify",
    "write_report": "reporting",
}

__all__ = [
    "Analysis",
    "Case",
    "Design",
    "InputError",
    "Optimum",
    "__version__",
    "analyze",
    "load_case",
    "optimize",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'towerpier' has no attribute {name!r}")
    return getattr(import_module(f"towerpier.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
