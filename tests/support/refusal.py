"""The message with which bad input is refused."""

import pytest
from hypothesis import HealthCheck, settings

from towerpier.errors import InputError

SEEDED = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)


def refusal(function, *arguments, **keywords):
    """The one line of the `InputError` that the call must raise."""
    with pytest.raises(InputError) as caught:
        function(*arguments, **keywords)
    (line,) = str(caught.value).splitlines()
    return line
