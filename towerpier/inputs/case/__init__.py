"""The schema of a case file."""

from towerpier.inputs.case.case import Case
from towerpier.inputs.case.formulations import Formulation
from towerpier.inputs.case.loading import load_case

__all__ = ["Case", "Formulation", "load_case"]
