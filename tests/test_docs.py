"""The manual's examples run, and it covers the public surface."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import seqpat_sql
from seqpat_sql._cli import build_parser

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(sh|python|sql|output)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def manual(name):
    return (ROOT / "docs" / name).read_text()


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
def test_the_examples_run(page, url, connection, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SEQPAT_DATABASE_URL", url)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    connection.execute("SET search_path = public")
    names, printed = {}, None
    for language, code in BLOCK.findall(page.read_text()):
        if language == "sh":
            done = subprocess.run(["bash", "-euc", code], capture_output=True, text=True)
            assert done.returncode == 0, done.stderr
            printed = done.stdout
        elif language == "output":
            assert printed == code
        elif language == "python":
            exec(code, names)
        else:
            for result in connection.execute(code).results():
                assert not result.description or result.fetchall(), f"no rows from {code}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def commands(parser, path=()):
    groups = [a for a in parser._actions if isinstance(a, argparse._SubParsersAction)]
    if not groups:
        yield " ".join(path), parser
    for group in groups:
        for name, command in group.choices.items():
            yield from commands(command, (*path, name))


def test_every_command_has_help_and_is_in_the_manual():
    for name, command in commands(build_parser()):
        assert command.description.endswith("."), name
        assert all(action.help for action in command._actions), name
        assert re.search(f"`{name}[ `]", manual("command-line.md")), name


def test_every_public_name_is_in_the_manual(connection):
    python = manual("python.md") + manual("following-a-table.md")
    methods = [*dir(seqpat_sql.Database), *dir(seqpat_sql.Dataset)]
    for name in [*seqpat_sql.__all__, *methods]:
        assert name.startswith("_") or name in python, name
    public = connection.execute(
        "SELECT relname FROM pg_class WHERE relnamespace = 'seqpat'::regnamespace UNION"
        " SELECT proname FROM pg_proc WHERE pronamespace = 'seqpat'::regnamespace"
    )
    for (name,) in public:
        assert f"`seqpat.{name}" in manual("sql.md"), name
