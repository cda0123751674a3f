"""Paths, pipes, options, and bytes that are not what they should be."""

import gzip
import io
import pickle
import random
import subprocess
import sys
import tarfile

import pytest

from seqpat_sql._errors import InvalidInputError, LimitExceededError, NotFoundError
from seqpat_sql._readers import FORMATS, read_sequences
from seqpat_sql._readers.sources import decoding
from support.reading import EXPECTED, read, refusal
from support.sample_files import (
    SAMPLES,
    Pipe,
)


@pytest.mark.parametrize("input_format", FORMATS)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_format_is_detected_on_a_pipe(input_format, pack):
    notes = []
    pairs = list(read_sequences(Pipe(pack(SAMPLES[input_format])), on_note=notes.append))
    assert notes[0] == f"the input: read as {input_format}"
    assert pairs == read(SAMPLES[input_format], input_format=input_format)


@pytest.mark.parametrize("input_format", FORMATS)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_progress_ends_at_the_size_of_the_file(input_format, pack, tmp_path):
    path = tmp_path / "sample"
    size = path.write_bytes(pack(SAMPLES[input_format]))
    reports = []
    list(read_sequences(path, on_note=[].append, on_progress=lambda *pair: reports.append(pair)))
    assert reports == sorted(reports)
    assert reports[-1] == (size, size)


def test_standard_input_is_read_and_left_open(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SAMPLES["csv"])))
    assert dict(read_sequences("-", on_note=[].append)) == EXPECTED
    assert not sys.stdin.closed


def test_lines_are_yielded_before_the_file_is_read():
    file = io.BytesIO(b"a b\n" * 1_000_000)
    assert next(read_sequences(file)) == (None, ["a", "b"])
    assert file.tell() < 1_000_000


def test_paths_that_are_not_files(tmp_path):
    with pytest.raises(NotFoundError, match=r"absent\.csv: no such file"):
        list(read_sequences(tmp_path / "absent.csv"))
    with pytest.raises(InvalidInputError, match="is a folder"):
        list(read_sequences(tmp_path))
    with pytest.raises(InvalidInputError, match="binary mode"):
        list(read_sequences(io.StringIO("a b")))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (gzip.compress(b""), "is empty"),
        (b" \n\n", "holds no events"),
        (b"case,event\n", "holds no events"),
        (gzip.compress(b"a b c\n" * 100)[:-9], "the compressed data is damaged or cut short"),
        (random.Random(1).randbytes(5_000), "is not text"),
        (bytes(5_000), "is not text"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "is an old .xls workbook"),
    ],
    ids=["empty", "empty gzip", "blank", "header", "cut gzip", "junk", "zeros", "xls"],
)
def test_unreadable_content(content, cause):
    assert refusal(content, "log.csv").startswith(f"log.csv: {cause}")


def tar_of(content):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        entry = tarfile.TarInfo("log.csv")
        entry.size = len(content)
        archive.addfile(entry, io.BytesIO(content))
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("log.tar.gz", tar_of(SAMPLES["csv"] * 100), "a tar archive"),
        ("log.jsonocel", '{\n"ocel:global-log": {}, "ocel:events": {}}', "(OCEL)"),
        ("log.json", '{"objectTypes": [], "events": [{"type": "a"}]}', "(OCEL)"),
        ("log.xml", '<?xml version="1.0"?><log><object-types/><events/></log>', "(OCEL)"),
        ("log.xmlocel", '<log><global scope="object"></global></log>', "(OCEL)"),
        ("log.mxml", '<?xml version="1.0"?>\n<WorkflowLog>', "MXML"),
        ("log.db", b"SQLite format 3\0" + bytes(100), "SQLite"),
        ("log.feather", b"ARROW1\0\0", "Feather"),
        ("log.pkl", pickle.dumps(["a"]), "pickle"),
        ("log.csv", "<!DOCTYPE html><title>Sign in</title>", "a web page"),
        ("log.csv", "version https://git-lfs.example/spec/v1\n", "Git LFS"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 15 else "",
)
def test_other_formats_are_refused_by_name(name, content, kind):
    assert kind in refusal(content, name)


def test_gigantic_line(monkeypatch):
    monkeypatch.setattr(decoding, "MAX_LINE_CHARACTERS", 500_000)
    assert "line 2: the line is longer" in refusal("a\n" + "b " * 400_000, kind=LimitExceededError)


@pytest.mark.parametrize(
    ("input_format", "option"),
    [
        ("lines", "item"),
        ("fasta", "sequence"),
        ("spmf", "delimiter"),
        ("csv", "sheet"),
        ("xes", "delimiter"),
        ("parquet", "sheet"),
    ],
)
def test_option_of_another_format(input_format, option):
    message = refusal(SAMPLES[input_format], **{option: "x"})
    assert f"--{option} cannot be used with the {input_format} format" in message


@pytest.mark.parametrize("option", ["input_format", "encoding", "date_order", "delimiter"])
def test_bad_option_is_refused_before_the_file_is_opened(option):
    with pytest.raises(InvalidInputError, match="--" + option.replace("_", "-")):
        read_sequences("absent.csv", **{option: "base64"})


def test_reading_lines_loads_no_library_of_another_format():
    script = (
        "import io, sys; from seqpat_sql._readers import read_sequences;"
        "list(read_sequences(io.BytesIO(b'a b'))); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"openpyxl", "pyarrow", "dateutil", "charset_normalizer", "defusedxml"} & {*loaded}
