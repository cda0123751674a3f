"""Who runs the server, and who can reach it."""

import os
import pwd
import shutil
import subprocess
from pathlib import Path

import pytest

from seqpat_sql._embedded import EmbeddedServer, programs
from seqpat_sql._errors import SeqpatError
from support.clients import (
    ORDINARY_UID,
    START,
    linux_only,
    output_of,
    psql,
    python,
    query,
    root_only,
    starts_with_its_data,
)

DOCKER_CAPABILITIES = "-all,+chown,+dac_override,+fowner,+fsetid,+kill,+setgid,+setuid,+setpcap"


def as_ordinary_user(*command):
    return subprocess.run(
        command,
        user=ORDINARY_UID,
        group=ORDINARY_UID,
        extra_groups=[],
        cwd="/",
        env={"LC_ALL": "C"},
        capture_output=True,
        text=True,
    )


def require(*wrapper):
    if not shutil.which(wrapper[0]) or subprocess.run([*wrapper, "true"]).returncode != 0:
        pytest.skip(f"{wrapper[0]} is not available")
    return wrapper


@root_only
def test_roots_server_has_a_nameless_account(running):
    with pytest.raises(KeyError):
        pwd.getpwuid(running.data_directory.stat().st_uid)


@root_only
def test_other_users_are_kept_out_of_an_open_home(stopped, stocked_home):
    stocked_home.chmod(0o755)
    stopped.data_directory.parent.chmod(0o777)
    url = stopped.start()
    assert "Permission denied" in as_ordinary_user(stopped.program("psql"), "-Xl", url).stderr
    for file in (stopped.data_directory / "PG_VERSION", stopped.log_file):
        assert "Permission denied" in as_ordinary_user("/bin/cat", file).stderr
    assert stocked_home.stat().st_mode & 0o777 == 0o755


@root_only
def test_another_users_folder_is_refused(tmp_path):
    (tmp_path / "postgresql").mkdir()
    os.chown(tmp_path / "postgresql", ORDINARY_UID, ORDINARY_UID)
    with pytest.raises(SeqpatError, match="belongs to another user"):
        EmbeddedServer(tmp_path).start()
    assert os.listdir(tmp_path / "postgresql") == []


@root_only
def test_an_ordinary_user(public_folder):
    # This Python may be closed to other users, so all is imported before root is given up.
    code = f"""
import os, psycopg, signal
from seqpat_sql._embedded import EmbeddedServer, lifecycle, programs
site = programs.find("postgres").parents[3]
programs._site_packages = lambda: site
os.chown({str(public_folder)!r}, {ORDINARY_UID}, {ORDINARY_UID})
os.setgroups([]); os.setgid({ORDINARY_UID}); os.setuid({ORDINARY_UID}); os.umask(0)
server = EmbeddedServer()
try:
    psycopg.connect(server.start(), autocommit=True).execute("CREATE TABLE t AS SELECT 7")
    os.kill(server.pid, signal.SIGKILL)
    print(psycopg.connect(server.start()).execute("TABLE t").fetchall())
finally:
    print(server.stop())
"""
    home = public_folder / 'it\'s "données", $HOME' / ("x" * 120)
    assert output_of(python(code, home, cwd="/")).split() == ["[(7,)]", "True"]
    status = (home / "postgresql").stat()
    assert (status.st_uid, status.st_mode & 0o777) == (ORDINARY_UID, 0o700)


@root_only
@linux_only
def test_root_with_a_containers_few_capabilities(server_at, tmp_path):
    wrapper = require("setpriv", "--no-new-privs", f"--bounding-set={DOCKER_CAPABILITIES}")
    server = server_at(tmp_path)
    crash = "import os; os.kill(EmbeddedServer().pid, 9)"
    url = output_of(python(f"{START}; {crash}; {START}", tmp_path, *wrapper)).split()[-1]
    assert query(url, "SELECT 1") == 1
    assert "CapEff:\t0000000000000000" in Path(f"/proc/{server.pid}/status").read_text()


@linux_only
def test_a_namespace_with_only_root_is_explained(tmp_path):
    starter = python(START, tmp_path, *require("unshare", "--map-root-user"))
    assert "this user namespace has no uid" in starter.communicate()[0]


@root_only
def test_programs_closed_to_the_account_are_copied(stopped, public_folder, tmp_path, monkeypatch):
    (tmp_path / "site").symlink_to(programs._site_packages())
    tmp_path.chmod(0o700)
    taken, free = public_folder / "taken", public_folder / "free"
    taken.mkdir()
    os.chown(taken, ORDINARY_UID, ORDINARY_UID)
    monkeypatch.setattr(programs, "_site_packages", lambda: tmp_path / "site")
    monkeypatch.setattr(programs, "_COPY_FOLDERS", (taken, free))

    umask = os.umask(0o077)
    try:
        assert starts_with_its_data(stopped)
        assert psql(stopped, stopped.start(), "DO $$ BEGIN END $$") == "DO"
        copy = stopped.program("psql")
        assert copy.is_relative_to(free)
        assert os.listdir(taken) == []
        copy.unlink()
        assert "18." in stopped.run("psql", "--version").stdout
    finally:
        os.umask(umask)
        stopped.stop()
