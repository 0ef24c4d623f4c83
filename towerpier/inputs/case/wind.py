"""The section of a case that adds the free-standing tower in wind."""

from towerpier.inputs.document import Section


class Wind(Section):
    """The stage of construction when the tower stands with no cable."""
