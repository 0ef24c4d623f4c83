"""The components that a case's `[wind]` section adds, and what to be told of their results."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from towerpier.components import Formula
from towerpier.components.formula import Values
from towerpier.components.wind_stage import FreeStandingBuckling, FreeStandingSection, GustMoments
from towerpier.components.wind_stress import WindStress
from towerpier.inputs.case.wind import Wind
from towerpier.mechanics.wind.response_factor import cycles_in

if TYPE_CHECKING:
    from towerpier.problems.model import Model


def wind_components(model: "Model") -> list[Formula]:
    """Every ground of a list is checked; of a scatter, only the case's own."""
    wind, mesh = model.case.wind, model.mesh
    assert wind is not None
    every_ground = model.deviates is None
    shared = {
        "mesh": mesh,
        "sways": model.ground.sways,
        "grounds": model.grounds,
        "every_ground": every_ground,
    }
    return [
        FreeStandingSection(profile=model.profile, mesh=mesh),
        FreeStandingBuckling(**shared),
        GustMoments(
            storm=wind.storm(),
            modes=model.resolution.modes,
            elevated=wind.base_elevation is not None,
            **shared,
        ),
        WindStress(elements=mesh.elements, grounds=model.grounds if every_ground else 0),
    ]


def wind_cautions(wind: Wind, values: Values) -> Iterator[str]:
    """From the values on the case's own ground."""
    if np.isnan(values["free_frequency"]).any():
        yield (
            "the tower buckles under its own weight when it stands free (buckling factor "
            f"{values['free_buckling_factor']:.3g}), so it has no stress in wind"
        )
        return
    yield from wind.storm_cautions()
    cycles = cycles_in(wind.duration, values["gust_deviation"], values["gust_rate_deviation"])
    yield from wind.factor_cautions(np.min(cycles), values["gust_response_factor"][0])
