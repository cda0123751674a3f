"""Sequential patterns and rules, kept exact and up to date inside PostgreSQL.

These names are the whole public API. Start with `connect`.
"""

from seqpat_sql._api.asynchronous.faces import AsyncDatabase, AsyncDataset, connect_async
from seqpat_sql._api.database import Database, connect
from seqpat_sql._api.dataset import Dataset
from seqpat_sql._api.edits import Batch
from seqpat_sql._errors import (
    AlreadyExistsError,
    InvalidInputError,
    LimitExceededError,
    NotFoundError,
    SchemaVersionError,
    SeqpatError,
)
from seqpat_sql._readers import read_sequences
from seqpat_sql._records import (
    Attachment,
    DatasetInfo,
    Event,
    Occurrence,
    OccurrenceInContext,
    Pattern,
    Prediction,
    Rule,
    SyncResult,
    UpdateStats,
)
from seqpat_sql._results import Results

__all__ = [
    "AlreadyExistsError",
    "AsyncDatabase",
    "AsyncDataset",
    "Attachment",
    "Batch",
    "Database",
    "Dataset",
    "DatasetInfo",
    "Event",
    "InvalidInputError",
    "LimitExceededError",
    "NotFoundError",
    "Occurrence",
    "OccurrenceInContext",
    "Pattern",
    "Prediction",
    "Results",
    "Rule",
    "SchemaVersionError",
    "SeqpatError",
    "SyncResult",
    "UpdateStats",
    "connect",
    "connect_async",
    "read_sequences",
]
