"""First-order optimality, judged from the gradients and not from an optimiser's exit code."""

import numpy as np
from scipy.optimize import nnls

from towerpier.drivers.outcome import Floats
from towerpier.drivers.space import Program

_NEAR = 1e-4  # a limit within this step is active, and gradients are sampled this far away


def balance(slopes: Floats, normals: Floats, ridge: float = 1e-9) -> tuple[Floats, Floats]:
    """The shortest sum of a mean of `slopes` and positive multiples of `normals` (both rows).

    Gives the sum and the mean's weights. `ridge` shares the weight among equal slopes.
    """
    vectors = np.vstack([slopes, normals])
    is_slope = np.arange(len(vectors)) < len(slopes)
    # Least squares misses a total weight of 1 only by a common factor, divided out below.
    matrix = np.vstack([vectors.T, ridge * np.eye(len(vectors)), is_slope])
    target = np.zeros(len(matrix))
    target[-1] = 1.0
    weights = nnls(matrix, target, maxiter=50 * len(vectors))[0]
    weights /= weights[is_slope].sum()
    return weights @ vectors, weights[is_slope]


def bound_normals(lower: Floats, upper: Floats) -> Floats:
    """Outward normals of the bounds that are active at z = 0."""
    axes = np.eye(lower.size)
    return np.vstack([-axes[lower > -_NEAR], axes[upper < _NEAR]])


def is_stationary(program: Program, threshold: float) -> bool:
    """Whether the Karush-Kuhn-Tucker conditions hold at z = 0, to a slope of `threshold`.

    At a kink one gradient cannot show it, so gradients from just along the apparent way down
    join in (gradient sampling, after Burke, Lewis and Overton).
    """
    z = program.start
    values = program.values(z)
    slopes, normals = np.empty((0, z.size)), bound_normals(program.lower, program.upper)
    shortest = np.inf
    for _ in range(z.size + 3):
        jacobian = program.jacobian(z)
        if values is None or jacobian is None:
            return False
        lengths = np.linalg.norm(jacobian[1:], axis=1)
        units = jacobian[1:] / np.maximum(lengths, 1e-300)[:, None]
        active = values[1:] >= -0.1 * _NEAR * lengths
        active[program.inequalities :] = True
        slopes = np.vstack([slopes, jacobian[0]])
        normals = np.vstack([normals, units[active], -units[program.inequalities :]])
        steepest = max(1.0, float(np.abs(slopes).max()))
        residual = balance(slopes / steepest, normals)[0]
        length = float(np.linalg.norm(residual))
        if length <= threshold:
            return True
        if length > 0.999 * shortest:
            return False
        shortest = length
        z = np.clip(-_NEAR * residual / length, program.lower, program.upper)
    return False
