"""The one error that means "the input is wrong, not the program"."""


class InputError(ValueError):
    """Bad input. The message is one line that names the key, flag or file, and the cause."""
