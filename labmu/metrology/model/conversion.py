"""`"units": "convert"`: the same program, with its dimensions checked and its conversions written in.

Steps work in SI, except that a Celsius temperature stays in °C through sums and averages. So a difference
of two needs no offset, and 273.15 is added only where a temperature enters a product or a function.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from labmu.metrology.equations.operations import OPERATORS
from labmu.metrology.equations.program import Apply, Constant, Load, Steps
from labmu.metrology.equations.sheet import Sheet, Values
from labmu.metrology.model.document import Output
from labmu.metrology.model.sources import Source
from labmu.metrology.model.terms import TEMPERATURE, Term, per_degree_products, product_of, scaled, snapped
from labmu.metrology.units import ICE_POINT, Unit, combined, parse_unit, si_text
from labmu.refusal import Refusal


def convert(
    sheet: Sheet,
    sources: Sequence[Source],
    outputs: Sequence[Output],
    defined: Sequence[str],
    needed: set[int],
) -> tuple[Sheet, dict[str, str], list[int]]:
    """The new sheet, the units of its results, and the equations that use the kelvin scale.

    An equation that no output needs is left out if its dimensions disagree.
    """
    writer = _Writer(sheet, sources, outputs, defined)

    def apply(step: Apply, terms: list[Term | None]) -> Term | None:
        try:
            return writer.apply(step, [term for term in terms if term]) if all(terms) else None
        except Refusal:
            if step.equation in needed:
                raise
            return None

    with np.errstate(all="ignore"):
        terms = sheet.run(writer.load, writer.constant, apply)
    results = {name: term for name, term in terms.results.items() if term}
    shown_as = {o.name: writer.output(o, results[o.name]) for o in outputs}
    on_kelvin_scale = sorted(writer.on_kelvin_scale & needed)
    shown_as = {name: shown_as.get(name) or writer.intermediate(name, term) for name, term in results.items()}
    places = Values(
        {name: [term.place for term in cells if term] for name, cells in terms.cells.items()},
        {name: place for name, (place, _) in shown_as.items()},
    )
    return Sheet(writer.steps, places), {name: unit for name, (_, unit) in shown_as.items()}, on_kelvin_scale


class _Writer:
    def __init__(
        self, sheet: Sheet, sources: Sequence[Source], outputs: Sequence[Output], defined: Sequence[str]
    ) -> None:
        self.defined = defined
        self.sources = {index: source for source in sources for index in source.own}
        # The units that the user wrote, by their text. Messages and intermediates keep to these.
        self.written = {
            o.unit: parse_unit(o.unit, f"outputs.{i}.unit", o.name) for i, o in enumerate(outputs) if o.unit
        }
        self.units: dict[int, Unit] = {}
        self.exact: dict[int, float | None] = {}
        for index, source in enumerate(sources):
            self.written[source.unit] = parse_unit(source.unit, f"inputs.{index}.unit", source.entry.name)
            self.units |= dict.fromkeys(source.own, self.written[source.unit])
            if not (entry := source.entry).components:
                values = [row.value for row in entry.rows] if entry.rows else [entry.value]
                self.exact.update(zip(source.own, values, strict=True))
        self.steps = Steps()
        self.add = self.steps.add
        self.equation = 0
        self.on_kelvin_scale: set[int] = set()
        self.per_degree_products = per_degree_products(sheet.steps, self.units)

    def output(self, output: Output, term: Term) -> tuple[int, str]:
        self.equation = self.defined.index(output.name)
        unit = self.written[output.unit] if output.unit else Unit(1.0, term.dimension)
        if unit.dimension != term.dimension:
            given = self.unit_of(term) or "a pure number"
            raise self.refusal(f"gives {given}, which cannot be converted to {output.unit}")
        return self.expressed_in(unit, term), output.unit or si_text(term.dimension)

    def intermediate(self, name: str, term: Term) -> tuple[int, str]:
        """An intermediate result, in the unit of its terms if they have one, and otherwise in SI."""
        self.equation = self.defined.index(name)
        if term.celsius == 1 or (term.celsius and term.summed):
            return term.place, "°C"
        if term.dimension == TEMPERATURE:
            return self.absolute(term).place, si_text(term.dimension)
        text = self.unit_of(term)
        return self.adjusted(self.absolute(term).place, "/", self.written.get(text, Unit()).factor), text

    def unit_of(self, term: Term) -> str:
        """A unit for the term: one that the user wrote, if any has this dimension."""
        if term.like:
            return term.like[1]
        alike = (text for text, unit in self.written.items() if unit.dimension == term.dimension)
        return next(alike, si_text(term.dimension)) if term.dimension else ""

    def shown(self, term: Term) -> str:
        unit = self.unit_of(term)
        if term.like:
            return f"{term.like[0]} ({unit or 'no unit'})"
        if unit:
            return f"a term in {unit}"
        return "a term with no unit" if term.fixed is None else f"the plain number {term.fixed:.12g}"

    def mismatch(self, a: Term, b: Term) -> Refusal:
        fault = f"adds or subtracts different dimensions: {self.shown(a)} and {self.shown(b)}"
        for number, other in ((a, b), (b, a)):
            if number.fixed is not None and not (number.dimension or number.like):
                return self.refusal(
                    fault,
                    f"Write a name in place of the number, and enter that input as {number.fixed:.12g} "
                    f"{self.unit_of(other)} with no uncertainty.",
                )
        return self.refusal(fault, "Check their units.")

    def adjusted(self, place: int, sign: str, by: float) -> int:
        if by == (0 if sign in "+-" else 1):
            return place
        return self.add(Apply(OPERATORS[sign], (place, self.add(Constant(by))), self.equation))

    def refusal(self, fault: str, remedy: str = "Check the units; a plain number has none.") -> Refusal:
        name = self.defined[self.equation]
        return Refusal(f"equations.{self.equation}", f"The equation for {name} {fault}. {remedy}")

    def constant(self, value: float) -> Term:
        return Term(self.add(Constant(value)), {}, fixed=value)

    def load(self, index: int) -> Term:
        unit, exact = self.units[index], self.exact.get(index)
        place = self.adjusted(self.add(Load(index)), "*", unit.factor)
        like = self.sources[index].entry.name, self.sources[index].unit
        if unit.celsius_at_zero is not None:
            return Term(self.adjusted(place, "+", unit.celsius_at_zero), unit.dimension, celsius=1, like=like)
        fixed = None if exact is None else exact * unit.factor
        in_kelvin = unit.dimension == TEMPERATURE and not unit.involves_degrees
        return Term(
            place, unit.dimension, kelvin=in_kelvin, interval=unit.involves_degrees, fixed=fixed, like=like
        )

    def apply(self, step: Apply, terms: list[Term]) -> Term:
        self.equation = step.equation
        known = self.linear(step, terms)
        if known is None:
            if step not in self.per_degree_products:
                terms = [self.absolute(term) for term in terms]
            known = product_of(terms, self.dimension_of(step, terms))
        values = [term.fixed for term in terms if term.fixed is not None]
        return replace(
            known,
            place=self.add(replace(step, arguments=tuple(term.place for term in terms))),
            celsius=snapped(known.celsius),
            kelvin=snapped(known.kelvin),
            fixed=float(step.operation.compute(*values)) if len(values) == len(terms) else None,
        )

    def linear(self, step: Apply, terms: list[Term]) -> Term | None:
        """What a sum, or a multiple by a fixed pure number, is known to be. None for any other step."""
        name, a, b = step.operation.name, terms[0], terms[-1]
        if name in ("+", "-") and len(terms) == 2:
            if a.dimension != b.dimension:
                raise self.mismatch(a, b)
            sign = 1 if name == "+" else -1
            summed = a.summed or b.summed or sign * a.celsius * b.celsius > 0
            celsius, kelvin = a.celsius + sign * b.celsius, a.kelvin + sign * b.kelvin
            return Term(
                0, a.dimension, celsius, kelvin, summed, a.interval and b.interval, like=a.like or b.like
            )
        if name == "-":
            return scaled(a, -1)
        if name in ("*", "/") and b.fixed and not b.dimension:
            return scaled(a, b.fixed if name == "*" else 1 / b.fixed)
        return scaled(b, a.fixed) if name == "*" and a.fixed and not a.dimension else None

    def dimension_of(self, step: Apply, terms: list[Term]) -> dict[str, float]:
        name, a, b = step.operation.name, terms[0], terms[-1]
        if name in ("*", "/"):
            return combined(a.dimension, b.dimension, 1 if name == "*" else -1)
        if name in ("abs", "sqrt"):
            return combined({}, a.dimension, 1 if name == "abs" else 0.5)
        if b.dimension:
            place = "an exponent" if name == "^" else f"the argument of {name}"
            raise self.refusal(f"has {self.shown(b)} in {place}", "Divide it by an input with that unit.")
        if a.dimension and (b.fixed is None or not abs(b.fixed) < 100):
            raise self.refusal(
                f"raises {self.shown(a)} to an uncertain or huge power", "Make it a pure number."
            )
        return combined({}, a.dimension, b.fixed or 0)

    def absolute(self, term: Term) -> Term:
        """The term in kelvin."""
        if not term.celsius:
            return term
        if term.summed and term.celsius != 1:
            raise self.refusal(
                "uses a sum of temperatures in °C", "Give each correction or difference the unit Δ°C or K."
            )
        self.on_kelvin_scale.add(self.equation)
        place = self.adjusted(term.place, "+", term.celsius * ICE_POINT)
        return Term(place, term.dimension, kelvin=term.kelvin + term.celsius)

    def expressed_in(self, unit: Unit, term: Term) -> int:
        if unit.celsius_at_zero is None:
            is_interval = unit.involves_degrees and not term.kelvin
            return self.adjusted((term if is_interval else self.absolute(term)).place, "/", unit.factor)
        if term.celsius == 1 or (term.celsius and term.summed):
            return self.adjusted(self.adjusted(term.place, "-", unit.celsius_at_zero), "/", unit.factor)
        term = self.absolute(term)
        if term.kelvin <= 0:
            return self.adjusted(term.place, "/", unit.factor)
        self.on_kelvin_scale.add(self.equation)
        return self.adjusted(
            self.adjusted(term.place, "-", ICE_POINT + unit.celsius_at_zero), "/", unit.factor
        )
