"""The commands that edit a dataset."""

from functools import partial

from seqpat_sql._cli.options import Commands, Options, count, moment, opened_dataset
from seqpat_sql._cli.output import counted, note
from seqpat_sql._records import UpdateStats


def add_commands(commands: Commands) -> None:
    for name, items, summary in (
        ("insert", "home search cart", "Add a whole sequence."),
        ("append", "checkout payment", "Add events at the end of a sequence."),
        ("prepend", "newsletter", "Add events at the start of a sequence."),
        ("replace", "home cart", "Make a sequence exactly these events."),
    ):
        run = partial(give_events, name)
        run.__doc__ = summary
        parser = commands.add(name, run, f"shop v1 {items}")
        parser.add_argument("key", metavar="KEY", help="the sequence")
        parser.add_argument("items", metavar="ITEM", nargs="+", help="the events, in order")

    parser = commands.add("trim", trim, "shop v1 --last 2")
    parser.add_argument("key", metavar="KEY", help="the sequence")
    parser.add_argument(
        "--first", metavar="N", type=count, help="how many from its start (default: 0)"
    )
    parser.add_argument(
        "--last", metavar="N", type=count, help="how many from its end (default: 0)"
    )

    commands.add("delete", delete, "shop v1 v2").add_argument(
        "keys", metavar="KEY", nargs="+", help="sequences"
    )
    commands.add("expire", expire, "shop --before 2024-05-01").add_argument(
        "--before", metavar="TIME", type=moment, required=True, help="ISO 8601; UTC by default"
    )


def summarise(name: str, stats: UpdateStats | None) -> None:
    added, removed = stats[:2] if stats else (0, 0)
    done = [f"added {counted(added, 'event')}"] * bool(added)
    done += [f"removed {counted(removed, 'event')}"] * bool(removed)
    note(f"{name}: {' and '.join(done) or 'nothing changed'}")


def give_events(edit: str, options: Options) -> None:
    with opened_dataset(options) as dataset:
        summarise(options.name, getattr(dataset, edit)(options.key, options.items))


def trim(options: Options) -> None:
    """Remove events from the ends of a sequence."""
    if options.first is None and options.last is None:
        options.usage_error("give --first, --last or both")
    with opened_dataset(options) as dataset:
        summarise(options.name, dataset.trim(options.key, options.first or 0, options.last or 0))


def delete(options: Options) -> None:
    """Remove whole sequences."""
    with opened_dataset(options) as dataset, dataset.batch() as batch:
        for key in dict.fromkeys(options.keys):
            batch.delete(key)
    summarise(options.name, batch.stats)


def expire(options: Options) -> None:
    """Remove old events from the start of every sequence."""
    with opened_dataset(options) as dataset:
        summarise(options.name, dataset.expire(options.before))
