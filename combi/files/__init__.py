"""The one place where users' files are decoded, and the one where results are written."""

from combi.files.reading import FilePath, at_line, data_lines, raw_lines, source_name
from combi.files.writing import output_format, require_writable, write_whole

__all__ = [
    "FilePath",
    "at_line",
    "data_lines",
    "output_format",
    "raw_lines",
    "require_writable",
    "source_name",
    "write_whole",
]
