"""The errors that the library raises."""


class SeqpatError(Exception):
    """The base of every error that seqpat-sql raises. The call that raised it changed nothing."""


class NotFoundError(SeqpatError):
    """A dataset, sequence, file, table or role does not exist."""


class AlreadyExistsError(SeqpatError):
    """A dataset's name or a sequence's key is in use."""


class InvalidInputError(SeqpatError):
    """An argument or a file cannot be used as given."""


class LimitExceededError(SeqpatError):
    """An input or an answer is past a documented limit."""


class SchemaVersionError(SeqpatError):
    """The database's schema is missing, or is older or newer than this code."""
