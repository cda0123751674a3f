"""Sequential patterns and rules, kept exact and up to date inside PostgreSQL.

These names are the whole public API. Start with `connect`.
"""

from seqpat_sql._api.asynchronous.faces import (
    AsyncDatabase,
    AsyncDataset,
    AsyncSlice,
    connect_async,
)
from seqpat_sql._api.database import Database, connect
from seqpat_sql._api.dataset import Dataset
from seqpat_sql._api.edits import Batch
from seqpat_sql._api.slices import Slice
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
    Difference,
    Event,
    Occurrence,
    OccurrenceInContext,
    PartitionInfo,
    Pattern,
    Prediction,
    Rule,
    ShapingStats,
    SyncResult,
    TrendPoint,
    UpdateStats,
)
from seqpat_sql._results import Results
from seqpat_sql._shaping.rules import Shaping
from seqpat_sql._store.partitions import Partitioning

__all__ = [
    "AlreadyExistsError",
    "AsyncDatabase",
    "AsyncDataset",
    "AsyncSlice",
    "Attachment",
    "Batch",
    "Database",
    "Dataset",
    "DatasetInfo",
    "Difference",
    "Event",
    "InvalidInputError",
    "LimitExceededError",
    "NotFoundError",
    "Occurrence",
    "OccurrenceInContext",
    "PartitionInfo",
    "Partitioning",
    "Pattern",
    "Prediction",
    "Results",
    "Rule",
    "SchemaVersionError",
    "SeqpatError",
    "Shaping",
    "ShapingStats",
    "Slice",
    "SyncResult",
    "TrendPoint",
    "UpdateStats",
    "connect",
    "connect_async",
    "read_sequences",
]
