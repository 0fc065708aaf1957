"""A model's inputs, and what is known of each, in a lab's words."""

from dataclasses import dataclass

from budgets.rendering import figures
from budgets.rendering.figures import unit_text
from budgets.rendering.sizes import distribution_name, stated_size
from labmu.metrology.model.document import Component, Input, Line, Upstream
from labmu.metrology.model.result import ComponentResult, InputResult
from labmu.metrology.statistics import sd

TYPE_A = {"mean": "", "single": ", for a single reading", "bayes": ", with the Bayes factor"}


@dataclass(frozen=True)
class ComponentView:
    """`stated` is what the lab knows, such as "tolerance ± 0.3, rectangular"; over `divisor` it gives `u`."""

    name: str
    type: str
    stated: str
    distribution: str
    divisor: str
    u: str
    dof: str
    source: str
    is_stated: bool
    samples: tuple[str, ...]


@dataclass(frozen=True)
class RowView:
    label: str
    readings: tuple[str, ...]
    value: str
    u: str
    dof: str


@dataclass(frozen=True)
class InputView:
    """`readings` are the observations, or the responses read from a line; `points` are the line's (x, y).

    The figures of a table are those of the mean of its `rows`, as its `note` says.
    """

    name: str
    unit: str
    description: str
    value: str
    u: str
    dof: str
    readings: tuple[str, ...]
    points: tuple[tuple[str, str], ...]
    rows: tuple[RowView, ...]
    note: str
    components: tuple[ComponentView, ...]

    @property
    def is_exact(self) -> bool:
        return self.u == "0"

    @property
    def distribution(self) -> str:
        """That of its components, if they have one between them."""
        names = {part.distribution for part in self.components if part.u != "0"}
        return "several" if len(names) > 1 else next(iter(names), "exact")


def present_input(given: Input, found: InputResult) -> InputView:
    from_data = len(found.components) - len(given.components)
    line = given.line
    return InputView(
        name=found.name,
        unit=unit_text(found.unit),
        description=given.description,
        value=figures.to_place_of(found.value, found.u)
        if given.value is None
        else figures.stored(given.value),
        u=figures.significant(found.u),
        dof=figures.degrees_of_freedom(found.dof),
        readings=tuple(map(figures.stored, given.observations or (line and line.responses) or ())),
        points=tuple(zip(map(figures.stored, line.x), map(figures.stored, line.y), strict=True))
        if line
        else (),
        rows=_row_texts(given, found),
        note=f"mean of {figures.counted(len(given.rows), 'row')}" if given.rows else "",
        components=(
            *(_view(part, *_from_data(given, part.u)) for part in found.components[:from_data]),
            *(
                _stated(component, part, len(given.rows or ()), found.unit)
                for component, part in zip(given.components, found.components[from_data:], strict=True)
            ),
        ),
    )


def _row_texts(given: Input, found: InputResult) -> tuple[RowView, ...]:
    return tuple(
        RowView(
            label=row.label or str(number),
            readings=tuple(map(figures.stored, row.observations or ())),
            value=figures.to_place_of(own.value, own.u) if row.value is None else figures.stored(row.value),
            u=figures.significant(own.u),
            dof=figures.degrees_of_freedom(own.dof),
        )
        for number, (row, own) in enumerate(zip(given.rows or (), found.rows or (), strict=False), 1)
    )


def _stated(component: Component, part: ComponentResult, rows: int, unit: str) -> ComponentView:
    words, divisor = stated_size(component, unit)
    if component.common:
        words += ", one error common to all rows"
    elif rows > 1:
        words += ", independent in each row"
        # The u beside it is that of the mean, which no single divisor gives.
        divisor = figures.UNDEFINED
    return _view(part, words, divisor, component)


def _view(
    part: ComponentResult, stated: str, divisor: str, component: Component | None = None
) -> ComponentView:
    return ComponentView(
        name=part.name,
        type=part.type,
        stated=stated,
        distribution=distribution_name(part.distribution),
        divisor=divisor,
        u=figures.significant(part.u),
        dof=figures.degrees_of_freedom(part.dof),
        source=component.source if component else "",
        samples=tuple(map(figures.stored, (component and component.samples) or ())),
        is_stated=component is not None,
    )


def _from_data(given: Input, u: float) -> tuple[str, str]:
    """The words and the divisor of a component that comes from data, or from another budget."""
    if given.upstream:
        return _upstream(given.upstream), figures.UNDEFINED
    if given.rows:
        counts = [len(row.observations) for row in given.rows if row.observations]
        words = f"{figures.counted(sum(counts), 'reading')} in {figures.counted(len(counts), 'row')}"
        return words + TYPE_A[given.type_a], figures.UNDEFINED
    if given.line:
        return _line(given.line), figures.UNDEFINED
    readings = given.observations or []
    s = sd(readings)
    scatter = figures.with_unit(figures.significant(s), unit_text(given.unit))
    words = f"{figures.count(len(readings))} readings, s = {scatter}"
    divisors = {
        "mean": f"√{len(readings)}",
        "single": "1",
        "bayes": figures.significant(s / u if u else None),
    }
    return words + TYPE_A[given.type_a], divisors[given.type_a]


def _upstream(upstream: Upstream) -> str:
    output = upstream.output or upstream.document.reported[0].name
    title = f"“{upstream.document.title}”" if upstream.document.title else "another budget"
    report = f", report {upstream.reference}" if upstream.reference else ""
    use = ", made anew for this input" if upstream.use == "independent" else ""
    return f"result {output} of {title}{report}{use}"


def _line(line: Line) -> str:
    fitted = f"line through {figures.count(len(line.x))} points"
    if line.at is not None:
        return f"{fitted}, read at {figures.stored(line.at)}"
    responses = len(line.responses or ())
    return f"{fitted}, read from {figures.count(responses)} response{'s' * (responses > 1)}"
