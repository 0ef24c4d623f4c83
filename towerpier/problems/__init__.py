"""The OpenMDAO groups, and building and solving a problem from a case."""

from towerpier.problems.groups import DeterministicGroup, ProbabilisticGroup, build_problem
from towerpier.problems.resolution import Resolution

__all__ = ["DeterministicGroup", "ProbabilisticGroup", "Resolution", "build_problem"]
