"""The components that a case's `[wind]` section adds."""

from typing import TYPE_CHECKING

from towerpier.components import Formula
from towerpier.components.wind_stage import FreeStandingBuckling, FreeStandingSection, GustMoments
from towerpier.components.wind_stress import WindStress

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
