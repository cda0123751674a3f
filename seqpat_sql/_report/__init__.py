"""The HTML report: what it holds, the page around that, and the file that it goes to."""

from seqpat_sql._report.contents import gather
from seqpat_sql._report.destination import replacing
from seqpat_sql._report.page import render

__all__ = ["gather", "render", "replacing"]
