"""A document made ready for calculation. The GUM and Monte Carlo both start from here."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from labmu.metrology.equations.names import leading_to, parse_equations
from labmu.metrology.equations.program import Program
from labmu.metrology.equations.sheet import Sheet, compile_sheet
from labmu.metrology.equations.tree import Equation
from labmu.metrology.model.component_units import in_one_unit
from labmu.metrology.model.conversion import convert
from labmu.metrology.model.correlations import Correlations, correlations_of
from labmu.metrology.model.document import Input, ModelDocument, Output
from labmu.metrology.model.expansion import Expansion, Identity, UpstreamResult
from labmu.metrology.model.quantities import Quantity
from labmu.metrology.model.sensitivity import Derivatives, derivatives_at_estimates
from labmu.metrology.model.sources import Source
from labmu.metrology.model.upstream import unit_factor
from labmu.metrology.model.variance import ErrorTable, Spread, error_table, spread_of
from labmu.refusal import Refusal, within


@dataclass(frozen=True)
class Measurement:
    """`quantities` are scalars, and `sources` says which of them make up each input of the document.

    `program` gives the outputs, and `sheet` every name; `units` holds those of the sheet's results.
    `as_written` is the sheet of the equations alone, without conversions or upstream budgets.
    `on_kelvin_scale` holds the equations in which 273.15 was added to or taken from a temperature.
    """

    document: ModelDocument
    quantities: list[Quantity]
    correlations: Correlations
    outputs: list[Output]
    program: Program
    on_kelvin_scale: list[int]
    sources: list[Source]
    identities: list[Identity]
    equations: list[Equation]
    sheet: Sheet
    as_written: Sheet
    units: dict[str, str]

    def moments(self, output: int) -> float:
        """The order from which the simulated output has no moments, through an input drawn from t."""
        inputs = self.program.inputs_by_output[output]
        return min((self.quantities[i].moments for i in inputs), default=float("inf"))

    @cached_property
    def derivatives(self) -> Derivatives:
        needed = leading_to(self.equations, (output.name for output in self.outputs))
        return derivatives_at_estimates(self.sheet, self.quantities, self.document.equations, needed)

    @cached_property
    def errors(self) -> ErrorTable:
        return error_table(self.quantities, self.correlations)

    def spread(self, name: str) -> Spread:
        """The value, uncertainty and degrees of freedom of one equation's result."""
        tangent = self.derivatives.tangents.results[name]
        return spread_of(name, tangent, self.errors, self.quantities, self.correlations)


def measurement_of(document: ModelDocument) -> Measurement:
    return _measurement(document, {})


def _measurement(document: ModelDocument, by_key: dict[str, Measurement]) -> Measurement:
    equations, outputs = parse_equations(document.equations), document.reported
    expansion = _expanded(document, by_key)
    sources = expansion.sources
    slots = {s.entry.name: s.own if s.entry.rows else s.own.start for s in sources}
    sheet = as_written = compile_sheet(equations, slots)
    _refuse_tabular_outputs(equations, outputs, sheet)
    units = {output.name: output.unit for output in outputs}
    on_kelvin_scale: list[int] = []
    if document.units == "convert":
        needed = leading_to(equations, units)
        sheet, units, on_kelvin_scale = convert(sheet, sources, outputs, [e.name for e in equations], needed)
        outputs = [output.model_copy(update={"unit": units[output.name]}) for output in outputs]
    sheet = expansion.linked(sheet)
    program = Program(sheet.steps, [sheet.places.results[output.name] for output in outputs])
    return Measurement(
        document=document,
        quantities=expansion.quantities,
        correlations=correlations_of(document, expansion.quantities, sources, expansion.inherited),
        outputs=outputs,
        program=program.depth_first() if any(entry.rows for entry in document.inputs) else program,
        on_kelvin_scale=on_kelvin_scale,
        sources=sources,
        identities=list(expansion.identities),
        equations=equations,
        sheet=sheet,
        as_written=as_written,
        units=units,
    )


def _expanded(document: ModelDocument, by_key: dict[str, Measurement]) -> Expansion:
    expansion = Expansion()
    for index, given in enumerate(document.inputs):
        field = f"inputs.{index}"
        with within(field):
            entry = in_one_unit(given)
        if upstream := entry.upstream:
            if upstream.key not in by_key:
                with within(f"{field}.upstream.document"):
                    by_key[upstream.key] = _measurement(upstream.document, by_key)
            result = _upstream_result(entry, field, by_key[upstream.key], document.units == "convert")
            expansion.add_upstream(entry, field, result)
        else:
            expansion.add_input(entry, field)
    return expansion


def _upstream_result(entry: Input, field: str, budget: Measurement, converting: bool) -> UpstreamResult:
    assert entry.upstream
    names = [output.name for output in budget.outputs]
    index = names.index(entry.upstream.output or names[0])
    unit = budget.outputs[index].unit
    factor = unit_factor(entry, unit, converting, f"{field}.unit")
    with within(f"{field}.upstream.document"):
        spread = budget.spread(names[index])
    program = Program(budget.program.steps, [budget.program.outputs[index]])
    return UpstreamResult(
        unit, factor, spread, program, budget.quantities, budget.identities, budget.correlations
    )


def _refuse_tabular_outputs(equations: Sequence[Equation], outputs: Sequence[Output], sheet: Sheet) -> None:
    for output in outputs:
        if output.name not in sheet.places.results:
            raise Refusal(
                f"equations.{[equation.name for equation in equations].index(output.name)}",
                f"{output.name} has a value for each row of a table, but a result is a single number. "
                "Put sum(…) or mean(…) round its rows.",
            )
