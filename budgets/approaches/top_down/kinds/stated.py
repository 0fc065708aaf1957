"""A figure from a certificate, a tolerance or experience."""

from collections.abc import Iterator

from budgets.approaches.top_down.kinds.interface import ComponentKind, Uses
from budgets.rendering.blocks import Block
from budgets.rendering.figures import stored
from budgets.rendering.formulas import Formula
from budgets.rendering.sizes import root_divisor
from budgets.rendering.workbook.formulas import COLUMNS, Term, parameters, size_row
from budgets.rendering.workbook.sheets import Formula as Live
from budgets.rendering.workbook.sheets import Page
from labmu.metrology.top_down.kinds.stated import Stated, StatedFigures


class StatedKind(ComponentKind[Stated, StatedFigures]):
    EXPLANATION = "Anything else: a tolerance, a certificate, or a control chart’s limits."
    FOR_CUSTOMERS = "a stated value"
    CLAUSE = "JCGM 100, 4.3"
    USES = Uses("size", (), needs_series=False, new_name="", filters=())
    OPTIONS = {"of": "of"}
    REQUIRED = {}

    def amount(self) -> str:
        def size(number: float) -> str:
            return f"{stored(number)} in {stored(given.of)}" if given.of else self.sizes.stated(number)

        given = self.given
        if given.U is not None and given.k:
            return f"± {size(given.U)}, k = {stored(given.k)}"
        if given.half_width is not None:
            return f"± {size(given.half_width)}, {given.distribution}"
        if given.resolution is not None:
            return f"resolution {size(given.resolution)}"
        return f"standard uncertainty {size(given.sd or given.standard_uncertainty)}"

    def formulas(self) -> Iterator[Formula]:
        given, found = self.given, self.found
        sizes = self.sizes.absolute if given.of else self.sizes
        size, divisor = sizes.given(found.size), given.shape.divisor or 1
        if given.U is not None and given.k:
            expression, terms = "U / k", {"U": size, "k": stored(given.k)}
        elif given.half_width is not None:
            expression, terms = f"a / sqrt({root_divisor(divisor)[1:]})", {"a": size}
        elif given.resolution is not None:
            expression, terms = f"d / sqrt({root_divisor(2 * divisor)[1:]})", {"d": size}
        elif given.sd is not None:
            expression, terms = "s", {"s": size}
        else:  # a truncated or resampled distribution has a u of its own, which is not its stated size
            shown = size if found.size == found.u else sizes.term(found.u)
            expression, terms = "u_stated", {"u_stated": shown}
        if given.of:
            expression, terms = f"{expression} / abs(x)", terms | {"x": stored(given.of)}
        yield self.last_step(f"u = {expression}", **terms)

    def checks(self) -> list[str]:
        return []

    def annex(self) -> list[Block]:
        return []

    def write_sheet(self, page: Page) -> Term:
        given, name = self.given, self.given.name or self.given.TITLE
        cells = parameters(page, name, given)
        times = Live(f"1/ABS({page.row('Nominal value', given.of)[1]})") if given.of else None
        page.header(*COLUMNS)
        return size_row(page, name, given, cells, times)
