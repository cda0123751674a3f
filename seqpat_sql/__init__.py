"""Sequential patterns and rules, kept exact and up to date inside PostgreSQL.

These names are the whole public API. Start with `connect`.
"""

from seqpat_sql._api.asynchronous.classes import (
    AsyncDatabase,
    AsyncDataset,
    AsyncMining,
    AsyncSlice,
)
from seqpat_sql._api.asynchronous.opening import connect_async
from seqpat_sql._api.database import Database, connect
from seqpat_sql._api.dataset import Dataset
from seqpat_sql._api.edits import Batch
from seqpat_sql._api.mining import Mining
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
    ConciseRule,
    Conversion,
    DatasetInfo,
    Difference,
    Driver,
    Event,
    FunnelSequence,
    FunnelStep,
    GappedPattern,
    ItemCount,
    Move,
    Occurrence,
    OccurrenceInContext,
    PartitionInfo,
    Path,
    Pattern,
    Prediction,
    Rule,
    ShapingStats,
    StepTime,
    SyncResult,
    TimedOccurrence,
    TrendPoint,
    Unusual,
    UpdateStats,
    Variant,
)
from seqpat_sql._report.report import Report
from seqpat_sql._results import Results
from seqpat_sql._shaping.rules import Shaping
from seqpat_sql._store.partitions import Partitioning

__version__ = "0.4.0"
"""It rises with each storage revision."""

__all__ = [
    "AlreadyExistsError",
    "AsyncDatabase",
    "AsyncDataset",
    "AsyncMining",
    "AsyncSlice",
    "Attachment",
    "Batch",
    "ConciseRule",
    "Conversion",
    "Database",
    "Dataset",
    "DatasetInfo",
    "Difference",
    "Driver",
    "Event",
    "FunnelSequence",
    "FunnelStep",
    "GappedPattern",
    "InvalidInputError",
    "ItemCount",
    "LimitExceededError",
    "Mining",
    "Move",
    "NotFoundError",
    "Occurrence",
    "OccurrenceInContext",
    "PartitionInfo",
    "Partitioning",
    "Path",
    "Pattern",
    "Prediction",
    "Report",
    "Results",
    "Rule",
    "SchemaVersionError",
    "SeqpatError",
    "Shaping",
    "ShapingStats",
    "Slice",
    "StepTime",
    "SyncResult",
    "TimedOccurrence",
    "TrendPoint",
    "Unusual",
    "UpdateStats",
    "Variant",
    "connect",
    "connect_async",
    "read_sequences",
]
