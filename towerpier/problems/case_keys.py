"""Which key of a case each input of the model comes from."""

from functools import reduce
from typing import Any

from towerpier.inputs.case import Case, Formulation

_KEYS = {
    "inertia": "design.inertia",
    "pier_width": "design.pier_width",
    "peak_acceleration": "earthquake.peak_acceleration",
    "duration": "earthquake.duration",
    "pier_displacement_limit": "{formulation}.pier_displacement",
    "stress_limit": "{formulation}.stress",
    "allowed_probability": "probabilistic.failure_probability",
    "ground_moduli": "deterministic.ground_moduli.*",
    "ground_scatter": "probabilistic.ground_scatter",
    "service_life": "probabilistic.service_life.years",
}
# Any other input is named for its section and key: `pier_height` is `pier.height`.
_PREFIXES = {
    "tower_area_": "tower.area.",
    "tower_section_modulus_": "tower.section_modulus.",
    "spectrum_": "deterministic.spectrum.",
    "psd_": "probabilistic.psd.",
    "class_": "probabilistic.service_life.classes.*.",
}


def case_key(name: str, formulation: Formulation) -> str:
    """The dotted key of an input. `*` stands for the index, where it gathers a list."""
    if name in _KEYS:
        return _KEYS[name].format(formulation=formulation)
    for prefix, section in _PREFIXES.items():
        if name.startswith(prefix):
            return section + name.removeprefix(prefix)
    return name.replace("_", ".", 1)


def read(case: Case, key: str) -> Any:
    before, gathers, after = key.partition(".*")
    value = reduce(getattr, before.split("."), case)
    return [reduce(getattr, after.split(".")[1:], item) for item in value] if gathers else value
