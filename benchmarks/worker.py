"""Times calls for `benchmarks.baseline`. It runs with whichever seqpat_sql is first on the path."""

import pickle
import sys
import time

import seqpat_sql


def main() -> None:
    databases: dict[str, seqpat_sql.Database] = {}
    datasets: dict[str, seqpat_sql.Dataset] = {}
    while order := pickle.load(sys.stdin.buffer):
        url, method, arguments, keywords = order
        if url not in databases:
            databases[url] = seqpat_sql.connect(url)
            databases[url].upgrade()
            datasets[url] = databases[url].create_dataset("d", exist_ok=True)
        call = getattr(datasets[url], method)
        start = time.perf_counter()
        call(*arguments, **keywords)
        pickle.dump(time.perf_counter() - start, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
