"""Times calls for `benchmarks.baseline`. It runs with whichever seqpat_sql is first on the path."""

import pickle
import sys
import time

import seqpat_sql


def _read(path: str) -> None:
    list(seqpat_sql.read_sequences(path))


def main() -> None:
    datasets: dict[tuple[str, str], seqpat_sql.Dataset] = {}
    while order := pickle.load(sys.stdin.buffer):
        url, method, arguments, keywords = order
        if method == "read":
            call = _read
        else:
            # The first call on a dataset says how it is split.
            name, split = keywords.pop("dataset", "d"), keywords.pop("split", {})
            if (url, name) not in datasets:
                db = seqpat_sql.connect(url)
                db.upgrade()
                datasets[url, name] = db.create_dataset(name, exist_ok=True, **split)
            call = getattr(datasets[url, name], method)
        start = time.perf_counter()
        call(*arguments, **keywords)
        pickle.dump(time.perf_counter() - start, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
