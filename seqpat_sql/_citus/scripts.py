"""The scripts and templates in `sql/citus`, and the settings that routines on a cluster state."""

import re
from collections.abc import Iterable
from functools import cache

from seqpat_sql._citus.catalogue import Column
from seqpat_sql._session.statements import bundled, planner_settings

FOLDER = bundled("sql") / "citus"
_SETTINGS = {
    # Values travel as text, so both ends must write and read it alike.
    "text": "SET search_path = pg_catalog, pg_temp SET DateStyle = 'ISO, YMD'"
    " SET IntervalStyle = postgres SET extra_float_digits = 1 SET array_nulls = on",
    "planner": planner_settings(),
    "citus": "SET jit = off SET plan_cache_mode = auto"
    " SET citus.max_adaptive_executor_pool_size = 1 SET citus.enable_local_execution = on"
    " SET citus.select_opens_transaction_block = on",
}


def script(file: str, /, **blanks: object) -> str:
    return _filled((FOLDER / f"{file}.sql").read_text("utf-8"), blanks)


def template(name: str, /, **blanks: object) -> str:
    return _filled(_templates()[name], blanks)


def row_type(name: str, columns: Iterable[Column]) -> str:
    fields = ", ".join(f'"{column.strip(chr(34))}" {type}' for column, type in columns)
    return template("row_type", name=name, fields=fields)


@cache
def _templates() -> dict[str, str]:
    text = (FOLDER / "templates.sql").read_text("utf-8")
    parts = re.split(r"^-- name: (\w+)\n(?:--.*\n)*", text, flags=re.MULTILINE)
    return dict(zip(parts[1::2], map(str.strip, parts[2::2]), strict=True))


def _filled(text: str, blanks: dict[str, object]) -> str:
    values = {**_SETTINGS, **blanks}
    return re.sub(r"\{(\w+)\}", lambda blank: str(values[blank[1]]), text)
