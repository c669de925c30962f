"""A table as users hold it: its counts, and the formats that they can be written in."""

from combi.counting.formats import render
from combi.counting.model import Counts


class Table(Counts):
    def format(self, name: str = "text") -> str:
        """As text, csv, json, latex, bfile, oeis or polynomial."""
        return render(self, name)

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return f"<Table: {self.title}>"
