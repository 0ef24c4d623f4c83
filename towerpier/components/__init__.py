"""Thin OpenMDAO components over the mechanics. Promote everything: they connect by name."""

from towerpier.components.buckling import EigenBuckling, EulerBuckling
from towerpier.components.cost import Cost
from towerpier.components.earthquake import CompatiblePower, SpectrumGroundPeak
from towerpier.components.formula import Formula
from towerpier.components.ground import GroundModulus, GroundSprings
from towerpier.components.modes import ModalAnalysis
from towerpier.components.overturning import DynamicOverturning, StaticOverturning
from towerpier.components.reliability import FailureProbability, RandomResponse
from towerpier.components.response_limits import ResponseLimits
from towerpier.components.section import TowerSection
from towerpier.components.spectrum_response import SpectrumResponse
from towerpier.components.wind_stage import FreeStandingBuckling, FreeStandingSection, GustMoments
from towerpier.components.wind_stress import WindStress

__all__ = [
    "CompatiblePower",
    "Cost",
    "DynamicOverturning",
    "EigenBuckling",
    "EulerBuckling",
    "FailureProbability",
    "Formula",
    "FreeStandingBuckling",
    "FreeStandingSection",
    "GroundModulus",
    "GroundSprings",
    "GustMoments",
    "ModalAnalysis",
    "RandomResponse",
    "ResponseLimits",
    "SpectrumGroundPeak",
    "SpectrumResponse",
    "StaticOverturning",
    "TowerSection",
    "WindStress",
]
