"""What a release pins: its version, and digests of its revisions and routines."""

from hashlib import sha256


def digest(*files):
    return sha256("".join(file.read_text("utf-8") for file in files).encode()).hexdigest()[:16]


def pins_of(checkout, version):
    revisions = sorted((checkout / "migrations" / "versions").glob("*.py"))
    routines = sorted(file for file in (checkout / "sql" / "routines").rglob("*") if file.is_file())
    return {
        "version": version,
        "revisions": {file.name[:4]: digest(file) for file in revisions},
        "routines": digest(*routines),
    }


def broken_pins(released, today):
    """What is wrong with today's storage, given a release."""
    for revision, pinned in released["revisions"].items():
        if today["revisions"].get(revision) != pinned:
            yield f"revision {revision} was edited"
    if today["revisions"].keys() == released["revisions"].keys():
        if today["routines"] != released["routines"]:
            yield "the routines changed with no new revision"
    elif _numbers(today["version"]) <= _numbers(released["version"]):
        yield "a new revision came with no higher version"


def _numbers(version):
    return [int(part) for part in version.split(".")]
