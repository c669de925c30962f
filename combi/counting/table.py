"""A table as users hold it: its counts, and the formats that they can be written in."""

from combi.counting.formats import render
from combi.counting.model import Counts


class Table(Counts):
    """The result of `table` or `sequence`.

    Attributes:
        counts: A read-only mapping from (n, *values of the statistics) to each count that is not 0.
        by: The names of the statistics.
        sizes: The range of sizes that were counted.
        method: The method that counted them.
        oeis: The A-number of the sequence, or None. `relation` says how its indices match ours.
    """

    def format(self, name: str = "text") -> str:
        """The table as a text.

        Args:
            name: `text`, `csv`, `json`, `latex`, `bfile`, `oeis` or `polynomial`.

        Raises:
            InputError: The format is unknown, or this table has no such form.
        """
        return render(self, name)

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return f"<Table: {self.title}>"
