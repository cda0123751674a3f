"""The `db` commands, which look after the database."""

import json
import os
from typing import TYPE_CHECKING

from psycopg.conninfo import conninfo_to_dict, make_conninfo

from seqpat_sql._api.database import connect
from seqpat_sql._cli.options import Commands, Options, count
from seqpat_sql._cli.output import counted, note, printable
from seqpat_sql._connect.targets import chosen_url
from seqpat_sql._session.session import REVISION

if TYPE_CHECKING:
    from seqpat_sql._embedded import EmbeddedServer


def add_commands(commands: Commands) -> None:
    commands = Commands(commands.group("db", "Look after the database."))
    commands.add("status", status, dataset=False)
    commands.add(
        "upgrade", upgrade, "--db postgresql://owner@localhost/app", dataset=False
    ).add_argument(
        "--force", action="store_true", help="install the functions and views again if current"
    )

    commands.add(
        "distribute", distribute, "--db postgresql://owner@coordinator/app", dataset=False
    ).add_argument("--shards", type=int, metavar="N", help="how many parts the workers share out")

    parser = commands.add("grant", grant, "analyst --read", dataset=False)
    parser.add_argument("role", metavar="ROLE", help="an existing PostgreSQL role")
    access = parser.add_mutually_exclusive_group(required=True)
    access.add_argument("--read", action="store_true", help="the views and the query functions")
    access.add_argument("--write", action="store_true", help="updates as well, but no DDL")

    commands.add("url", url, dataset=False)
    commands.add("psql", psql, "-- -c 'TABLE seqpat.datasets'", dataset=False).add_argument(
        "arguments", metavar="ARGUMENT", nargs="*", help="for psql; put -- before them"
    )
    parser = commands.add("listen", listen, "--port 15432", dataset=False)
    change = parser.add_mutually_exclusive_group()
    change.add_argument(
        "--port", metavar="N", type=count, help="the port (default: as before; at first, 15432)"
    )
    change.add_argument("--off", action="store_true", help="close it, and forget the password")
    parser.add_argument(
        "--format",
        choices=["table", "json"],
        default="table",
        help="how to print the settings (default: table)",
    )
    commands.add("stop", stop, dataset=False)


def _embedded_server() -> "EmbeddedServer":
    from seqpat_sql._embedded import EmbeddedServer

    return EmbeddedServer()


def _migrated_embedded_url() -> str:
    address = _embedded_server().start()
    with connect(address) as db:
        db.upgrade(on_progress=note)
    return address


def status(options: Options) -> int:
    """Say which database is in use, and what it holds. Status 1 means that it is not ready."""
    address = chosen_url(options.db)
    if address:
        settings = conninfo_to_dict(address)
        place = {name: settings[name] for name in ("host", "port", "user") if name in settings}
        _print_line("server", make_conninfo("", **place) or "the default of libpq")
    else:
        server = _embedded_server()
        _print_line("server", f"embedded, in {server.data_directory}")
        if server.pid is None:
            _print_line("state", "not running; the next command starts it")
            return 0
        wanted, opened = server.ports()
        if opened:
            _print_line("port", f"{opened}, for BI tools")
        elif wanted:
            _print_line("port", f'{wanted} is not open; run "seqpat db listen"')
    with connect(address or server.start()) as db:
        ((name, version),) = db._session.call(
            lambda: db._session.run("describe_server"), single_statement=True, check_schema=False
        )
        _print_line("database", f"{name}, on PostgreSQL {version}")
        datasets = db.datasets()
    _print_line("schema", f"revision {REVISION}, which is current")
    events, pending = (
        sum(each.events for each in datasets),
        sum(each.pending for each in datasets),
    )
    megabytes = sum(each.approximate_bytes for each in datasets) / 1e6
    _print_line(
        "datasets",
        f"{len(datasets):,}, with {counted(events, 'event')} in about {megabytes:,.1f} MB",
    )
    if attached := sum(each.attached_table is not None for each in datasets):
        _print_line("attached", f"{attached:,}, with {counted(pending, 'change')} waiting for sync")
    return 0


def _print_line(what: str, text: str) -> None:
    print(f"{what + ':':10}{printable(text)}", flush=True)


def upgrade(options: Options) -> None:
    """Create or migrate the schema. It is safe to repeat."""
    with connect(options.db) as db:
        changed = db.upgrade(force=options.force, on_progress=note)
    note("the schema was installed or upgraded" if changed else "the schema is up to date")


def distribute(options: Options) -> None:
    """Spread the trees over the workers of a Citus cluster."""
    with connect(options.db) as db:
        changed = db.distribute(shards=options.shards)
    note("the trees are now on the workers" if changed else "the trees were on the workers already")


def grant(options: Options) -> None:
    """Let a role read, or read and write."""
    with connect(options.db) as db:
        db.grant(options.role, write=options.write)
    note(f"{options.role} can {'read and write' if options.write else 'read'}")


def url(options: Options) -> None:
    """Start the embedded server, and print a URL that psql and psycopg accept."""
    print(options.db or _migrated_embedded_url())


def psql(options: Options) -> None:
    """Open psql on the database."""
    settings = conninfo_to_dict(chosen_url(options.db) or _migrated_embedded_url())
    environment = dict(os.environ)
    if password := settings.pop("password", None):
        environment["PGPASSWORD"] = str(password)  # Other users can see a command's arguments.
    program = _embedded_server().program("psql")
    os.execve(
        program, ["psql", "-d", make_conninfo("", **settings), *options.arguments], environment
    )


def listen(options: Options) -> None:
    """Let BI tools on this machine read the embedded server, and print how they connect."""
    if options.db:
        options.usage_error("this is for the embedded server only, so leave --db out")
    if options.port is not None and not 1 <= options.port <= 65_535:
        options.usage_error("--port must be from 1 to 65535")
    server = _embedded_server()
    if options.off:
        note("the port is closed" if server.stop_listening() else "no port was open")
        return
    if chosen_url(None) not in (None, "", _migrated_embedded_url()):
        note("warning: this is the embedded server, not the one that SEQPAT_DATABASE_URL names")
    pid = server.pid
    settings = server.listen(options.port)
    if options.format == "json":
        print(json.dumps(settings))
    else:
        for name, value in settings.items():
            _print_line(name, str(value))
    if server.pid != pid:
        note('The server was restarted to open the port. "seqpat db listen --off" closes it.')


def stop(options: Options) -> None:
    """Stop the embedded server. The next command starts it again."""
    if options.db:
        options.usage_error("only the embedded server can be stopped, so leave --db out")
    stopped = _embedded_server().stop()
    note("the embedded server " + ("has stopped" if stopped else "was not running"))
