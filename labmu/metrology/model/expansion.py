"""Tables and upstream budgets written out as scalar quantities, and as the steps that join them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from labmu.metrology.equations.operations import OPERATORS
from labmu.metrology.equations.program import Apply, Constant, Load, Program, Steps
from labmu.metrology.equations.sheet import Sheet
from labmu.metrology.model.correlations import Correlations
from labmu.metrology.model.document import Input
from labmu.metrology.model.quantities import Quantity, inherited_error, quantity_of, stated_quantity
from labmu.metrology.model.sources import Source, common_quantities, row_quantities
from labmu.metrology.model.variance import Spread
from labmu.refusal import Refusal

MOST_QUANTITIES = 2500


class Identity(NamedTuple):
    """Which quantity this is in every budget that uses it: the key of the revision that owns it, if any."""

    key: str | None
    path: tuple[int, ...]


class UpstreamResult(NamedTuple):
    """The output of an upstream budget that an input uses. `factor` converts it to the input's unit."""

    unit: str
    factor: float
    spread: Spread
    program: Program
    quantities: list[Quantity]
    identities: list[Identity]
    correlations: Correlations


class _Inlined(NamedTuple):
    """`places` says where each of the upstream budget's quantities is among ours."""

    program: Program
    places: list[int]
    factor: float


class Expansion:
    def __init__(self) -> None:
        self.quantities: list[Quantity] = []
        self.identities: dict[Identity, int] = {}
        self.sources: list[Source] = []
        self.inherited: list[tuple[Correlations, list[int]]] = []
        self._inlined: dict[str, _Inlined] = {}
        self._steps = Steps()
        self._loads: dict[int, int] = {}

    def add_input(self, entry: Input, field: str) -> None:
        if entry.rows:
            own = self._add_own(row_quantities(entry, field))
            source = Source(entry, entry.unit, own, self._add_own(common_quantities(entry, field)), None)
        else:
            quantity = quantity_of(entry, field)
            source = Source(entry, entry.unit, self._add_own([quantity]), range(0), quantity)
        self.sources.append(source)

    def add_upstream(self, entry: Input, field: str, budget: UpstreamResult) -> None:
        assert entry.upstream
        factor, spread = budget.factor, budget.spread
        error = inherited_error(entry.upstream.reference or "upstream budget", spread.u * factor, spread.dof)
        unit = entry.unit or budget.unit
        components = dict(enumerate(entry.components))
        whole = stated_quantity(entry.name, unit, spread.value * factor, [error], components, field)
        own = self._add_own([replace(whole, value=0.0, errors=whole.errors[1:])])
        places = []
        for identity, quantity in zip(budget.identities, budget.quantities, strict=True):
            # What that budget itself shares with others stays shared, even in an independent copy of it.
            if identity.key is None and entry.upstream.use == "shared":
                identity = Identity(entry.upstream.key, identity.path)
            elif identity.key is None:
                identity = Identity(None, (own.start, *identity.path))
            places.append(self._add(identity, replace(quantity, name=f"{quantity.name} of {entry.name}")))
        self.inherited.append((budget.correlations, places))
        self._inlined[entry.name] = _Inlined(budget.program, places, factor)
        self.sources.append(Source(entry, unit, own, range(0), whole, tuple(places)))

    def linked(self, sheet: Sheet) -> Sheet:
        """The sheet loads only each input's own quantities. This adds the common and upstream ones."""
        owners = {i: source for source in self.sources for i in source.own}
        if not any(source.common or source.entry.upstream for source in self.sources):
            return sheet
        return Sheet(self._steps, sheet.run(lambda i: self._cell(owners[i], i), self._constant, self._copy))

    def _add_own(self, quantities: Sequence[Quantity]) -> range:
        start = len(self.quantities)
        for quantity in quantities:
            self._add(Identity(None, (len(self.quantities),)), quantity)
        return range(start, len(self.quantities))

    def _add(self, identity: Identity, quantity: Quantity) -> int:
        if identity not in self.identities:
            if len(self.quantities) == MOST_QUANTITIES:
                raise Refusal(
                    "inputs",
                    f"A model can have {MOST_QUANTITIES:,} quantities at most, counting each row of a table "
                    "and each input of an upstream budget. Use fewer rows, such as weekly totals.",
                )
            self.identities[identity] = len(self.quantities)
            self.quantities.append(quantity)
        return self.identities[identity]

    def _cell(self, source: Source, own: int) -> int:
        place = self._load(own)
        # Factors come first, so that they do not scale the offsets.
        for i in sorted(source.common, key=lambda i: not self.quantities[i].value):
            place = self._join(place, "*" if self.quantities[i].value else "+", self._load(i))
        if inlined := self._inlined.get(source.entry.name):
            [result] = inlined.program.run(
                lambda i: self._load(inlined.places[i]),
                self._constant,
                lambda step, places: self._copy(replace(step, equation=0, row=None), places),
            )
            place = self._join(self._join(result, "*", self._constant(inlined.factor)), "+", place)
        return place

    def _load(self, quantity: int) -> int:
        """Monte Carlo draws at every load, so a shared quantity must be loaded only once."""
        if quantity not in self._loads:
            self._loads[quantity] = self._steps.add(Load(quantity))
        return self._loads[quantity]

    def _constant(self, value: float) -> int:
        return self._steps.add(Constant(value))

    def _copy(self, step: Apply, places: list[int]) -> int:
        return self._steps.add(replace(step, arguments=tuple(places)))

    def _join(self, a: int, sign: str, b: int) -> int:
        return self._steps.add(Apply(OPERATORS[sign], (a, b), 0))
