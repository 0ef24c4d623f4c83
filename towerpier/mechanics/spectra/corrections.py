"""Factors from a spectrum at 5% damping to one at another damping ratio."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from towerpier.mechanics.arrays import Array, Scalar
from towerpier.mechanics.complex_step import at_least, at_most

CorrectionName = Literal[
    "none", "square-root", "japan", "eurocode-8", "aashto-guide", "aashto-isolation"
]

CORRECTIONS: dict[CorrectionName, Callable[[Scalar], Array]] = {
    "none": lambda damping: np.ones(np.shape(damping)),
    # The stationary response to white noise.
    "square-root": lambda damping: np.sqrt(0.05 / damping),
    # c_D of the Specifications for Highway Bridges, Part V.
    "japan": lambda damping: np.asarray(1.5 / (40 * damping + 1) + 0.5),
    # η of EN 1998-1:2004, 3.2.2.2.
    "eurocode-8": lambda damping: at_least(np.sqrt(10 / (5 + 100 * damping)), 0.55),
    # R_D of the seismic Guide Specifications, and 1/B_L of the isolation ones (both unconfirmed).
    "aashto-guide": lambda damping: (0.05 / at_most(damping, 0.10)) ** 0.4,
    "aashto-isolation": lambda damping: 1 / at_most((damping / 0.05) ** 0.3, 1.7),
}
