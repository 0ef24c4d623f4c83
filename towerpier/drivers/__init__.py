"""OpenMDAO drivers for any constrained problem: SUMT, SciPy's optimisers and multi-start."""

from towerpier.drivers.drivers import MultiStartDriver, ScipyDriver, SUMTDriver
from towerpier.drivers.outcome import LocalOptimum, Outcome, Step
from towerpier.drivers.scipy_search import SCIPY_OPTIMIZERS

__all__ = [
    "SCIPY_OPTIMIZERS",
    "LocalOptimum",
    "MultiStartDriver",
    "Outcome",
    "SUMTDriver",
    "ScipyDriver",
    "Step",
]
