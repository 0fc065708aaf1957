"""A model's equations and their exact sensitivities as spreadsheet formulas."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from budgets.approaches.model.workbook.inputs import InputCells
from budgets.rendering.workbook.sheets import Cell, Content, Formula, Note, Page
from labmu.decimals import as_typed
from labmu.metrology.equations.program import Apply, Constant, Load, Step
from labmu.metrology.model.measurement import Measurement

SUM, PRODUCT, POWER, ATOM = range(4)
BINDING = {"+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER}
# By the arguments a and b, for a step whose value is y.
FUNCTION_SLOPES = {
    "-": "-1",
    "sqrt": "1/(2*{y})",
    "exp": "{y}",
    "ln": "1/{a}",
    "log10": "1/({a}*LN(10))",
    "abs": "SIGN({a})",
    "sin": "COS({a})",
    "cos": "-SIN({a})",
    "tan": "1+{y}^2",
    "asin": "1/SQRT(1-{a}^2)",
    "acos": "-1/SQRT(1-{a}^2)",
    "atan": "1/(1+{a}^2)",
}
OPERATOR_SLOPES = {
    "+": ("1", "1"),
    "-": ("1", "-1"),
    "*": ("{b}", "{a}"),
    "/": ("1/{b}", "-{y}/{b}"),
    "^": ("IF({b}=0,0,IF({b}=1,1,{b}*{a}^({b}-1)))", "IF({y}=0,0,{y}*LN({a}))"),
}


class Expression(NamedTuple):
    text: str
    binding: int = ATOM
    depth: int = 0

    def bound(self, at_least: int) -> str:
        return self.text if self.binding >= at_least else f"({self.text})"


def constant(value: float) -> Expression:
    text = "PI()" if value == math.pi else as_typed(float(value)).upper()
    return Expression(f"({text})" if value < 0 else text)


def applied(step: Apply, arguments: Sequence[Expression]) -> Expression:
    """A spreadsheet reads -a^2 as (-a)^2 and a^b^c as (a^b)^c, so both are always bracketed."""
    name, a, b = step.operation.name, arguments[0], arguments[-1]
    depth = 1 + max(a.depth, b.depth)
    if len(arguments) == 1:
        if name == "-":
            return Expression(f"-{a.bound(ATOM)}", SUM, depth)
        return Expression(f"{name.upper()}({a.text})", ATOM, depth)
    binding = BINDING[name]
    return Expression(
        f"{a.bound(ATOM if name == '^' else binding)}{name}{b.bound(binding + 1)}", binding, depth
    )


def slopes(step: Apply, arguments: Sequence[Expression], value: str) -> list[str]:
    name = step.operation.name
    patterns = OPERATOR_SLOPES[name] if len(arguments) == 2 else (FUNCTION_SLOPES[name],)
    return [pattern.format(a=arguments[0].text, b=arguments[-1].text, y=value) for pattern in patterns]


# Well within Excel's 8,192 characters and 64 levels.
LONGEST, DEEPEST = 2000, 40


def needed_steps(measurement: Measurement) -> list[tuple[int, Step]]:
    """Those that lead to an output, with their places."""
    sheet = measurement.sheet
    needed = {sheet.places.results[output.name] for output in measurement.outputs}
    for place in reversed(range(len(sheet.steps))):
        if place in needed and isinstance(step := sheet.steps[place], Apply):
            needed.update(step.arguments)
    return [(place, sheet.steps[place]) for place in sorted(needed)]


def write_equations(page: Page, measurement: Measurement, inputs: Sequence[InputCells]) -> dict[int, Cell]:
    """The cells of the steps that have a row, by their places."""
    if measurement.document.units == "convert":
        page.paragraph(
            "Inputs are converted to SI units, and results to their own. The factors are in the formulas."
        )
    page.header("Quantity", "Value", "Unit", Note("Equation (GUM 4.1)"))
    steps, names = needed_steps(measurement), _names(measurement)
    uses = Counter(a for _, step in steps if isinstance(step, Apply) for a in step.arguments)
    cells: dict[int, Cell] = {}
    written: dict[int, Expression] = {}
    for place, step in steps:
        if isinstance(step, Load):
            quantity = measurement.quantities[step.input]
            cells[place] = page.row(quantity.name, inputs[step.input].value, quantity.unit, Note("Input"))[1]
            written[place] = Expression(str(cells[place]))
    for place, step in steps:
        if isinstance(step, Load):
            continue
        found = (
            constant(step.value)
            if isinstance(step, Constant)
            else applied(step, [written[a] for a in step.arguments])
        )
        is_part = found.depth and (uses[place] > 1 or len(found.text) > LONGEST or found.depth > DEEPEST)
        if place in names or is_part:
            name, unit, how = names.get(place, ("Part of an equation", "", "Used further down"))
            cells[place] = page.row(name, Formula(found.text), unit, Note(how))[1]
            found = Expression(str(cells[place]))
        written[place] = found
    return cells


def _names(measurement: Measurement) -> dict[int, tuple[str, str, str]]:
    """The name, unit and equation of each named step."""
    places = measurement.sheet.places
    typed = {
        e.name: text for e, text in zip(measurement.equations, measurement.document.equations, strict=True)
    }
    other = "The input as the equations use it: converted, with common errors, or from its own budget"
    names = {}
    for name, rows in places.cells.items():
        for number, place in enumerate(rows, 1):
            label = f"{name} (row {number})" if len(rows) > 1 else name
            if name not in typed:
                label += ", as used"
            elif name in places.results:
                label += ", before conversion"
            names[place] = (label, "", typed.get(name, other))
    for name, place in places.results.items():
        names[place] = (name, measurement.units.get(name, ""), typed[name])
    return names


VALUE, FIRST_SLOPE, FIRST_OUTPUT = 1, 2, 4


class Chain(NamedTuple):
    """`sensitivities` is by output, then by quantity. `added_to` has what each quantity is added to."""

    sensitivities: list[dict[int, Cell]]
    added_to: dict[int, Formula]


def write_sensitivities(page: Page, measurement: Measurement, model: Mapping[int, Cell]) -> Chain:
    page.paragraph(
        "The equations, one operation to a row, each with its exact derivatives by its arguments a and b. "
        "The chain rule then runs upwards from the result. In the row of an input it gives the sensitivity "
        "coefficient (GUM 5.1.3). An error value marks a slope that is not finite; it is unused where u is 0."
    )
    page.header("Step", "Value", "∂step/∂a", "∂step/∂b", *(f"∂{o.name}/∂step" for o in measurement.outputs))
    page.sheet.freeze_panes(page.next_row, 1)
    steps = measurement.sheet.steps
    values: dict[int, Expression] = {}
    labels: dict[int, Expression] = {}
    rows: dict[int, int] = {}
    users: dict[int, list[tuple[int, Cell]]] = defaultdict(list)
    added_to: dict[int, Formula] = {}
    for place, step in needed_steps(measurement):
        if isinstance(step, Constant):
            values[place] = labels[place] = constant(step.value)
            continue
        rows[place], values[place] = page.next_row, Expression(str(page.at(VALUE)))
        if isinstance(step, Load):
            labels[place] = Expression(measurement.quantities[step.input].name)
            page.row(labels[place].text, model[place])
            continue
        arguments = [values[a] for a in step.arguments]
        partials: list[Content] = []
        for i, slope in enumerate(slopes(step, arguments, values[place].text)):
            partials.append(Formula(slope) if step.arguments[i] in rows else None)
            users[step.arguments[i]].append((place, page.at(FIRST_SLOPE + i)))
        if step.operation.name == "+" and isinstance(last := steps[step.arguments[-1]], Load):
            added_to.setdefault(last.input, Formula(arguments[0].text))
        labels[place] = Expression(f"[{page.next_row + 1}]")
        label = f"{labels[place].text} = {applied(step, [labels[a] for a in step.arguments]).text}"
        page.row(label, Formula(applied(step, arguments).text), *partials)

    found = []
    for column, output in enumerate(measurement.outputs, FIRST_OUTPUT):
        result, reached = measurement.sheet.places.results[output.name], dict[int, Cell]()
        for place in reversed(rows):
            # A slope of 0 stops the chain, even after one that is not finite.
            terms = [
                f"IF({slope}=0,0,{slope}*{reached[user]})" for user, slope in users[place] if user in reached
            ]
            if terms or place == result:
                reached[place] = Cell(page.name, rows[place], column)
                page.put(reached[place], Formula(page.book.total(terms) if terms else "1"))
        found.append(
            {s.input: cell for place, cell in reached.items() if isinstance(s := steps[place], Load)}
        )
    return Chain(found, added_to)
