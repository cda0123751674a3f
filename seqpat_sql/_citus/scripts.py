"""The scripts in `sql/citus`, and the settings that routines on a cluster state."""

from collections.abc import Iterable

from seqpat_sql._citus.catalogue import Column
from seqpat_sql._session.statements import bundled

TEXT = (
    "SET search_path = pg_catalog, pg_temp SET DateStyle = 'ISO, YMD' SET IntervalStyle = postgres"
    " SET extra_float_digits = 1 SET array_nulls = on"
)
"""Values travel as text, so both ends must write and read it alike."""
PLANNER = (
    "SET jit = off SET enable_seqscan = off SET enable_bitmapscan = off SET enable_memoize = off"
    " SET plan_cache_mode = force_generic_plan SET work_mem = '64MB'"
)
_CITUS = (
    "SET jit = off SET plan_cache_mode = auto SET citus.max_adaptive_executor_pool_size = 1"
    " SET citus.enable_local_execution = on SET citus.select_opens_transaction_block = on"
)


def script(file: str, /, **blanks: str) -> str:
    text = (bundled("sql") / "citus" / f"{file}.sql").read_text("utf-8")
    for blank, value in {"text": TEXT, "planner": PLANNER, "citus": _CITUS, **blanks}.items():
        text = text.replace(f"{{{blank}}}", value)
    return text


def row_type(name: str, columns: Iterable[Column]) -> str:
    fields = ", ".join(f'"{column.strip(chr(34))}" {type}' for column, type in columns)
    return f"CREATE TYPE {name} AS ({fields})"
