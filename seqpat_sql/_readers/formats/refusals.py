"""Formats that are not read, each refused by its own name."""

import re

_EXPORT = "export the data as CSV or Parquet"
_UNPACK = "unpack it first"
_OCEL = "an object-centric (OCEL) log; flatten it on one type of object, to XES or CSV"
_OF_BYTES = {
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook or has a password; save it as plain .xlsx or CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard; pipe it through zstdcat",
    rb"\x04\x22\x4d\x18": "compressed with LZ4; pipe it through lz4cat",
    rb"\x1f\x8b": f"compressed twice; {_UNPACK}",
    rb"(?s:.{257})ustar(\x0000|  \x00)": f"a tar archive; {_UNPACK}",
    rb"7z\xbc\xaf": f"a 7-Zip archive; {_UNPACK}",
    rb"Rar!\x1a": f"a RAR archive; {_UNPACK}",
    rb"%PDF-": f"a PDF document; {_EXPORT}",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"ARROW1\x00|FEA1\x00": f"an Arrow or Feather file; {_EXPORT}",
    rb"Obj\x01": f"an Avro file; {_EXPORT}",
    rb"ORC(?s:.{0,40}?)[\x00-\x08]": f"an ORC file; {_EXPORT}",
    rb"\x89HDF": f"an HDF5 file; {_EXPORT}",
    rb"SQLite format 3\x00(?s:.*)event_map_type": _OCEL,
    rb"SQLite format 3\x00": f"an SQLite database; {_EXPORT}",
    rb"(?s:.{7})[^ ]DUCK[^ ]\x00": f"a DuckDB database; {_EXPORT}",
    rb"PGDMP[\x01\x02]": 'a PostgreSQL dump; restore it, and use "seqpat attach"',
    rb"(RDX[23]\n)?X\n\x00\x00\x00": f"an R data file; {_EXPORT}",
    rb"\$FL[23]@": f"an SPSS file; {_EXPORT}",
    rb"<stata_dta>": f"a Stata file; {_EXPORT}",
    rb"\x00{12}\xc2\xea\x81\x60": f"a SAS file; {_EXPORT}",
    rb"\x80[\x02-\x05]": f"a Python pickle; {_EXPORT}",
    rb"\x93NUMPY": f"a numpy array; {_EXPORT}",
    rb"BAM\x01|CRAM[\x02\x03]": "a BAM or CRAM file; convert it with samtools fastq",
}
_OF_TEXT = {
    r'\{(?=(?s:.*?)"(ocel:(global-\w+|events|objects)|(object|event)Types)"\s*:\s*[\[{])': _OCEL,
    r'<(?=(?s:.*?)<((object|event)-types|global scope="object"|events>\s*<event)[\s>/])': _OCEL,
    r"<(?=(?s:.{0,2000}?)(?<=<)WorkflowLog[\s>])": "an MXML log; convert it to XES",
    r"(?i:<!DOCTYPE html|<html[\s>])": f"a web page; download the file itself, or {_EXPORT}",
    r"version https://git-lfs": "a Git LFS pointer; fetch the file itself with git lfs pull",
    r"(%.*\n\s*)*+(?i:@relation)\s": f"an ARFF file; {_EXPORT}",
    r"LOCUS {2,}\S+ +\d+ (bp|aa)": "a GenBank file; convert it to FASTA",
    r"@(HD\tVN|SQ\tSN):": "a SAM file; convert it with samtools fastq",
    r"##fileformat=VCF": f"a VCF file; {_EXPORT}",
}


def refusal_of_bytes(head: bytes) -> str | None:
    """Why a file that starts with these bytes is not read, if it is of a known other kind."""
    return next((f"is {kind}" for mark, kind in _OF_BYTES.items() if re.match(mark, head)), None)


def refusal_of_text(text: str) -> str | None:
    """The same, for a file of text."""
    text = text.lstrip()
    return next((f"is {kind}" for mark, kind in _OF_TEXT.items() if re.match(mark, text)), None)
