"""Numbers that may be missing, ready for JSON."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def or_null(values: ArrayLike) -> Any:
    """Plain numbers with None for each NaN; a single None if there is nothing else."""
    missing = np.isnan(values)
    return None if missing.all() else np.where(missing, np.array(None), values).tolist()
