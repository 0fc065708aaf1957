"""The document of the model approach."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from labmu.metrology.document import Document
from labmu.metrology.equations.names import MOST_INPUTS, parse_equations
from labmu.metrology.model.monte_carlo.settings import MOST_VALUES, MonteCarlo
from labmu.metrology.model.references import NamedInput, broken_references
from labmu.metrology.model.studies.document import MOST_SCENARIOS, MOST_TARGETS, Scenario, Target
from labmu.metrology.schema import Flag, Number, Part, Text
from labmu.metrology.sizes import Size
from labmu.refusal import Problem, Refusal

MOST_OUTPUTS = 50
MOST_COMPONENTS = 50
MOST_READINGS = 100_000
MOST_ROWS = 1000
DEEPEST_UPSTREAM = 8
ESTIMATES = ("value", "observations", "line", "rows", "upstream")

Readings = Annotated[list[Number], Field(max_length=MOST_READINGS)]


class Component(Size):
    """One stated source of uncertainty in an input. `common` makes it one error for all rows of a table.

    `unit` is that of the size, where it is not the input's.
    """

    name: Text = ""
    source: Text = ""
    unit: Text = ""
    relative: Flag = False
    common: Flag = False
    type: Literal["A", "B"] = "B"

    @model_validator(mode="after")
    def _can_have_a_unit(self) -> Self:
        if self.unit and self.relative:
            raise Refusal("unit", "A relative size is a fraction, and has no unit. Keep one of the two.")
        if self.unit and self.family.NEEDS_VALUE and not self.family.SIZES:
            raise Refusal(
                "unit", f"The value alone fixes the {self.distribution} distribution. Leave unit out."
            )
        return self

    @model_validator(mode="after")
    def _can_be_common(self) -> Self:
        if self.common and self.family.NEEDS_VALUE and not self.relative:
            raise Refusal(
                "common",
                f"The {self.distribution} distribution depends on each row’s own value, so it cannot be one "
                "amount for all rows. Leave common out, or state a relative error.",
            )
        return self


class Line(Part):
    """A least-squares line, read forwards (`at`) or backwards (`responses`)."""

    x: Readings
    y: Readings
    at: Number | None = None
    responses: Annotated[Readings, Field(min_length=1)] | None = None

    @model_validator(mode="after")
    def _can_be_fitted(self) -> Self:
        if len(self.x) != len(self.y):
            raise Refusal("y", f"There are {len(self.x)} x values and {len(self.y)} y values. Give pairs.")
        if len(self.x) < 3:
            raise Refusal("x", "A line needs at least 3 points to show its scatter. Add points.")
        if min(self.x) == max(self.x):
            raise Refusal("x", "All the x values are the same. A line needs at least two levels.")
        if (self.at is None) == (self.responses is None):
            raise Refusal("", "Give one of at (to read y at an x) and responses (to read x from them).")
        return self


class Row(Part):
    """One row of a table, with one of `value` and `observations`."""

    label: Text = ""
    value: Number | None = None
    observations: Readings | None = None

    @model_validator(mode="after")
    def _has_one_estimate(self) -> Self:
        if self.value is None and self.observations is None:
            raise Refusal("value", "This row is empty. Give a value or observations, or remove the row.")
        if self.value is not None and self.observations is not None:
            raise Refusal("observations", "This row has both a value and observations. Keep one of them.")
        return self


class Upstream(Part):
    """A result of another budget. `key` identifies that revision, and `reference` is its report number."""

    key: Annotated[Text, Field(min_length=1)]
    output: Text = ""
    reference: Text = ""
    use: Literal["shared", "independent"] = "shared"
    document: "ModelDocument"

    @field_validator("document", mode="before")
    @classmethod
    def _is_a_model(cls, document: Any) -> Any:
        if isinstance(document, Mapping) and document.get("approach") == "top-down":
            raise Refusal("", "A top-down budget has no value to pass on. Enter its u as a component.")
        return document

    @model_validator(mode="after")
    def _can_be_used(self) -> Self:
        if self.depth > DEEPEST_UPSTREAM:
            raise Refusal(
                "",
                f"Budgets can build on one another {DEEPEST_UPSTREAM} deep at most. "
                "Enter the earliest as a value with its uncertainty.",
            )
        names = [output.name for output in self.document.reported]
        if self.output not in names and (self.output or len(names) > 1):
            raise Refusal("output", f"Choose one of the upstream budget's results: {', '.join(names)}.")
        return self

    @property
    def depth(self) -> int:
        return 1 + max((entry.upstream.depth for entry in self.document.inputs if entry.upstream), default=0)


class Input(Part):
    """An input quantity, with one of `value`, `observations`, `line`, `rows` and `upstream`."""

    name: Text
    unit: Text = ""
    description: Text = ""
    value: Number | None = None
    observations: Readings | None = None
    type_a: Literal["mean", "single", "bayes"] = "mean"
    line: Line | None = None
    rows: Annotated[list[Row], Field(min_length=1, max_length=MOST_ROWS)] | None = None
    upstream: Upstream | None = None
    components: Annotated[list[Component], Field(max_length=MOST_COMPONENTS)] = []

    @model_validator(mode="after")
    def _has_one_estimate(self) -> Self:
        given = [key for key in ESTIMATES if getattr(self, key) is not None]
        if not given:
            raise Refusal(
                "value",
                f"{self.name} has no value. Give a value, observations, a line, rows or an upstream budget.",
            )
        if len(given) > 1:
            raise Refusal(given[1], f"{self.name} has both {given[0]} and {given[1]}. Keep one of them.")
        for index, component in enumerate(self.components):
            if component.common and not self.rows:
                raise Refusal(
                    f"components.{index}.common",
                    f"{self.name} has no rows for this component to be common to. Leave common out.",
                )
        return self

    @model_validator(mode="after")
    def _has_enough_observations(self) -> Self:
        series = [("observations", self.name, self.observations)] + [
            (f"rows.{i}.observations", self.row_name(i), row.observations)
            for i, row in enumerate(self.rows or ())
        ]
        counts = [(field, name, len(readings)) for field, name, readings in series if readings is not None]
        if not counts and self.type_a != "mean":
            raise Refusal("type_a", f"{self.name} has no observations. Add them, or leave type_a out.")
        for field, name, count in counts:
            if count < 2:
                raise Refusal(
                    field,
                    f"{name} needs at least 2 observations to show their scatter. "
                    "Enter a single reading as the value.",
                )
            if self.type_a == "bayes" and count < 4:
                raise Refusal(
                    "type_a", f"The Bayes factor needs at least 4 observations of {name}. Add some."
                )
        return self

    def row_name(self, index: int) -> str:
        return f"{self.name} ({(self.rows and self.rows[index].label) or f'row {index + 1}'})"


class Output(Part):
    name: Text
    unit: Text = ""
    description: Text = ""


class Correlation(Part):
    """The Pearson correlation coefficient of two inputs as a whole. `description` gives its reason."""

    between: Annotated[list[Text], Field(min_length=2, max_length=2)]
    r: Number
    description: Text = ""

    @field_validator("r")
    @classmethod
    def _is_a_coefficient(cls, r: float) -> float:
        if abs(r) > 1:
            raise Refusal("", f"A correlation coefficient lies between -1 and 1, and {r:g} does not.")
        return r


class ModelDocument(Document):
    """A budget by the model approach: equations, and what is known of each input."""

    approach: Literal["model"]
    equations: Annotated[list[Text], Field(min_length=1)]
    outputs: Annotated[list[Output], Field(max_length=MOST_OUTPUTS)] = []
    inputs: Annotated[list[Input], Field(max_length=MOST_INPUTS)]
    correlations: list[Correlation] = []
    simultaneous: list[Annotated[list[Text], Field(min_length=2)]] = []
    second_order: Flag = False
    units: Literal["labels", "convert"] = "labels"
    monte_carlo: MonteCarlo | None = None
    scenarios: Annotated[list[Scenario], Field(max_length=MOST_SCENARIOS)] = []
    targets: Annotated[list[Target], Field(max_length=MOST_TARGETS)] = []

    @property
    def reported(self) -> list[Output]:
        """The outputs as listed, or else the last equation."""
        return self.outputs or [Output(name=parse_equations(self.equations)[-1].name)]

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        if problems := list(islice(_problems_with_names(self), MOST_INPUTS)):
            raise Refusal.of(problems)
        return self

    @model_validator(mode="after")
    def _fits_in_memory(self) -> Self:
        most = MOST_VALUES // max(1, len(self.outputs))
        if self.monte_carlo and self.monte_carlo.trials != "adaptive" and self.monte_carlo.trials > most:
            raise Refusal(
                "monte_carlo.trials",
                f"With {len(self.outputs)} outputs, a simulation can have {most:,} trials at most. "
                "Ask for fewer trials or fewer outputs.",
            )
        return self


def _problems_with_names(document: ModelDocument) -> Iterator[Problem]:
    yield from broken_references(
        parse_equations(document.equations),
        [
            NamedInput(i.name, len(i.observations or ()), bool(i.rows), bool(i.upstream))
            for i in document.inputs
        ],
        [output.name for output in document.outputs],
        document.simultaneous,
        [correlation.between for correlation in document.correlations],
    )
    yield from _repeated_upstream_keys(document)


def _upstreams(document: ModelDocument) -> Iterator[tuple[int, Upstream]]:
    """Those at every depth, each with the place of the input that leads to it."""
    for index, entry in enumerate(document.inputs):
        if entry.upstream:
            yield index, entry.upstream
            yield from ((index, deeper) for _, deeper in _upstreams(entry.upstream.document))


def _repeated_upstream_keys(document: ModelDocument) -> Iterator[Problem]:
    known: dict[str, ModelDocument] = {}
    for index, upstream in _upstreams(document):
        first = known.setdefault(upstream.key, upstream.document)
        if first is not upstream.document and first.as_json() != upstream.document.as_json():
            yield Problem(
                f"inputs.{index}.upstream.key",
                f"Two different upstream budgets have the key “{upstream.key}”. Give each revision its own.",
            )
