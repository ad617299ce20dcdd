"""What goes wrong, with the command line's messages."""


class Error(Exception):
    """Any of axiwave's."""


class InputError(Error, ValueError):
    """Bad input: the command line's exit status 2."""


class SolveError(Error, RuntimeError):
    """A computation that failed: the command line's exit status 3."""


class AxiwaveWarning(UserWarning):
    """A result that may not be what was asked for, such as one outside its tolerance."""
