"""The errors that a user can put right."""


class InputError(Exception):
    """Bad input. The message names the thing, the cause and the fix; the command line exits with status 2."""
