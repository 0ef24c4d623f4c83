"""What every result offers, and how its presenter is found."""

from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Protocol

from towerpier.reporting.page import Page

_RESULT_PACKAGES = ("towerpier.studies.", "towerpier.problems.")


class Result(Protocol):
    """What a command returns. It may also have `ok`, which gives exit status 1 when False."""

    @property
    def warnings(self) -> tuple[str, ...]: ...

    def to_dict(self) -> dict[str, Any]:
        """The result ready for JSON, in SI."""


def describe(result: Result) -> Page:
    """The page of a result, with all of the result's warnings on it."""
    home = type(result).__module__
    if home.startswith(_RESULT_PACKAGES):
        presenter = f"towerpier.reporting.{home.split('.')[2]}"
        if find_spec(presenter):
            page: Page = import_module(presenter).page(result)
            return replace(page, warnings=tuple(dict.fromkeys([*result.warnings, *page.warnings])))
    raise TypeError(f"expected the result of a towerpier function, not {type(result).__name__}")
