"""ZIP archives."""

import gzip
import io
import zipfile

import pytest

from seqpat_sql import read_sequences
from seqpat_sql._readers.formats import xlsx
from support.reading import notes_on, read, refusal
from support.sample_files import (
    SAMPLES,
    Pipe,
    zipped,
)


@pytest.mark.parametrize("input_format", SAMPLES)
def test_one_data_file_among_clutter(input_format):
    sample = SAMPLES[input_format]
    content = zipped({"d/": "", "d/log": sample, "__MACOSX/d/._log": "x", "README.txt": "x"})
    assert read(content) == list(read_sequences(Pipe(content), on_note=[].append)) == read(sample)


def test_workbook_with_a_row_number_past_any_sheet(monkeypatch):
    monkeypatch.setattr(xlsx, "_MAX_ROWS", 5_000)
    book = zipfile.ZipFile(io.BytesIO(SAMPLES["xlsx"]))
    files = {
        n: book.read(n).replace(b'<row r="3"', b'<row r="99999999999"') for n in book.namelist()
    }
    assert "is damaged" in refusal(zipped(files))


def test_the_inner_name_gives_the_format():
    content = zipped({"log.csv.gz": gzip.compress(b"event\na\nb\n")})
    assert read(content) == [(None, ["a", "b"])]
    assert "read 'log.csv.gz' as csv" in notes_on(content)


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"a.csv": "x", "b.csv": "x"}, "several files, 'a.csv', 'b.csv'"),
        ({}, "no file in it"),
        ({"a.zip": zipped({"a.csv": "x"})}, "another ZIP archive"),
        ({"[Content_Types].xml": "", "word/document.xml": ""}, "Word document"),
        ({"content.xml": "", "META-INF/manifest.xml": ""}, "OpenDocument"),
    ],
)
def test_other_archives_are_refused_by_name(files, cause):
    assert cause in refusal(zipped(files))
