"""The one error that means "the input is wrong, not the program"."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input. The message is one line that names the key, flag or file, and the cause."""


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Put a key, flag or file in front of any `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
