"""Scenarios and targets in a document. Their names are looked up late, so a stale one blocks no budget."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from labmu.metrology.schema import Flag, NotNegative, Number, Part, Positive, Text
from labmu.refusal import Refusal

MOST_SCENARIOS = 100
MOST_CHANGES = 50
MOST_TARGETS = 20
MOST_SHARED = 500
ACTIONS = ("value", "size", "distribution", "common", "r", "uncorrelated")
# The keys that say what each action applies to.
SUBJECTS = {
    "value": ("quantity",),
    "size": ("quantity", "component", "relative"),
    "distribution": ("quantity", "component"),
    "common": ("quantity", "component"),
    "r": ("quantity", "correlated_with"),
    "uncorrelated": (),
}

PlainDistribution = Literal["normal", "triangular", "rectangular", "u-shaped"]
Name = Annotated[Text, Field(min_length=1, max_length=300)]


class Change(Part):
    """One of `value`, `size`, `distribution`, `common`, `r` and `uncorrelated`, and what it applies to."""

    quantity: Name | None = None
    component: Name | None = None
    correlated_with: Name | None = None
    value: Number | None = None
    size: NotNegative | None = None
    relative: Flag | None = None
    distribution: PlainDistribution | None = None
    common: Flag | None = None
    r: Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-1, le=1)] | None = None
    uncorrelated: Literal[True] | None = None

    @model_validator(mode="after")
    def _does_one_thing(self) -> Self:
        given = [key for key in ACTIONS if getattr(self, key) is not None]
        if len(given) != 1:
            raise Refusal("", f"A change sets exactly one of {', '.join(ACTIONS)}. List each separately.")
        for key in ("quantity", "component", "correlated_with", "relative"):
            is_given, applies = getattr(self, key) is not None, key in SUBJECTS[given[0]]
            if is_given and not applies:
                raise Refusal(key, f"“{key}” has no meaning beside “{given[0]}”. Leave it out.")
            if applies and not is_given and key in ("quantity", "correlated_with"):
                raise Refusal(key, f"A change of “{given[0]}” needs “{key}”. Name the input.")
        return self


class Scenario(Part):
    """The budget with some changes, for comparison."""

    name: Name
    changes: Annotated[list[Change], Field(max_length=MOST_CHANGES)] = []


class SharedError(Part):
    """An input, or one of its components, whose error is the same in two periods."""

    quantity: Name
    component: Name | None = None


class Target(Part):
    """A `change` to be told from the uncertainty, or a `U` to be reached by improving one `quantity`."""

    name: Name
    output: Name | None = None
    change: Number | None = None
    U: Positive | None = None
    relative: Flag = False
    shared: Annotated[list[SharedError], Field(max_length=MOST_SHARED)] = []
    quantity: Name | None = None
    component: Name | None = None

    @model_validator(mode="after")
    def _asks_one_question(self) -> Self:
        if (self.change is None) == (self.U is None):
            raise Refusal("change", "State either a change to be shown or a U to be reached.")
        if self.change == 0:
            raise Refusal("change", "A change of 0 is no change. State how large the change is.")
        if self.U is not None and not self.quantity:
            raise Refusal("quantity", "Name the input whose uncertainty is to become smaller.")
        if self.U is not None and self.shared:
            raise Refusal("shared", "Shared errors belong with a change, not with a U. Leave them out.")
        if self.change is not None and (self.quantity or self.component):
            raise Refusal("quantity", "An input to improve belongs with a U, not a change. Leave it out.")
        return self
