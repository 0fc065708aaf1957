"""What calamine does not report about a sheet."""

from dataclasses import dataclass, field

from labmu.refusal import Refusal
from labmu.tables.limits import check_extent
from labmu.tables.workbooks.number_formats import NumberFormat

NOT_CALCULATED = "#NOT CALCULATED!"
LEAST_HEIGHT = 1  # in points: a lower row cannot be seen

# Row and column from 0, height and width. ODS repeats a cell, so a few bytes can stand for millions.
Block = tuple[int, int, int, int]


@dataclass
class Survey:
    """`texts` replace what calamine reads. `hidden` has row numbers from 1."""

    formats: list[tuple[Block, NumberFormat]] = field(default_factory=list)
    texts: list[tuple[Block, str]] = field(default_factory=list)
    hidden: list[range] = field(default_factory=list)
    height: int = 0
    width: int = 0
    censors_by_rule: bool = False

    def reach(self, rows: int, columns: int) -> None:
        """Extend the sheet's known size.

        Call this only for cells with content: calamine allocates nothing for the others.
        """
        self.height, self.width = max(self.height, rows), max(self.width, columns)

    @property
    def is_oversized(self) -> bool:
        try:
            check_extent(self.height, self.width)
        except Refusal:
            return True
        return False
