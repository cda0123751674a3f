"""Times calls for `benchmarks.baseline`. It runs with whichever seqpat_sql is first on the path."""

import pickle
import sys
import time

import seqpat_sql


def _read(path: str) -> None:
    list(seqpat_sql.read_sequences(path))


def main() -> None:
    datasets: dict[str, seqpat_sql.Dataset] = {}
    while order := pickle.load(sys.stdin.buffer):
        url, method, arguments, keywords = order
        if method == "read":
            call = _read
        else:
            if url not in datasets:
                db = seqpat_sql.connect(url)
                db.upgrade()
                datasets[url] = db.create_dataset("d", exist_ok=True)
            call = getattr(datasets[url], method)
        start = time.perf_counter()
        call(*arguments, **keywords)
        pickle.dump(time.perf_counter() - start, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
