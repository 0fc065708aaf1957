"""What a lab knows of an error, in its own words: “certificate: ± 0.02, k = 2”, “tolerance ± 0.3”."""

import re
from dataclasses import dataclass
from typing import Any, cast

from django import forms

from budgets.models.numbers import numbers_text
from budgets.models.size import StatedSize, takes_size
from labmu.decimals import as_typed, shift_point
from labmu.metrology.distributions import DISTRIBUTIONS
from labmu.metrology.sizes import PARAMETER_KEYS
from labmu.refusal import Refusal
from labmu.tables import read_number
from labmu.web.forms import NumberField, NumbersField, PerCentField, RecordForm, as_field_error

_STATED_AS = {
    "U": r"certificate|expanded(?: uncertainty)?|(?-i:U)",
    "half_width": r"tolerance|limits?|half[- ]?width|mpe",
    "resolution": r"resolution|readability",
    "u": r"standard (?:uncertainty|deviation)|sd|(?-i:[us])",
}
_SHAPES = {
    "rectangular": r"rectangular|uniform",
    "triangular": r"triangular",
    "u-shaped": r"u[- ]shaped|arcsine",
    "normal": r"normal|gaussian",
}
_K = re.compile(r"\(?\bk\s*=?\s*(\d+(?:[.,]\d+)?)\)?", re.IGNORECASE)
_SIZE = re.compile(r"(?:±|\+/?[-−])?\s*([-−+]?[.,]?\d(?:[\d.,]*\d)?(?:[eE][-−+]?\d+)?)\s*(.*)", re.DOTALL)
_PUNCTUATION = " \t:=,;"


@dataclass(frozen=True)
class Phrase:
    """Whatever the words leave open is empty. `unit` is the text after the size."""

    size: float
    unit: str
    stated_as: str
    k: float | None
    distribution: str


def read_phrase(text: str) -> Phrase:
    rest, k, distribution, stated_as = text, None, "", ""
    if found := _K.search(rest):
        rest, k = rest.replace(found[0], "", 1), read_number(found[1], field="size")
    for name, words in _SHAPES.items():
        if not distribution and (found := re.search(rf"\(?\b(?:{words})\b\)?", rest, re.IGNORECASE)):
            rest, distribution = rest.replace(found[0], "", 1), name
    rest = rest.strip(_PUNCTUATION)
    for key, words in _STATED_AS.items():
        if not stated_as and (found := re.match(rf"(?:{words})(?![a-z])", rest, re.IGNORECASE)):
            rest, stated_as = rest[found.end() :].strip(_PUNCTUATION), key
    if not (found := _SIZE.fullmatch(rest)):
        raise Refusal(
            "size",
            f"“{text}” does not give a size. Write it like “0.3”, “tolerance ± 0.3” or “± 0.02, k = 2”.",
        )
    stated_as = stated_as or ("" if k is None else "U")
    return Phrase(read_number(found[1], field="size"), found[2].strip(), stated_as, k, distribution)


SIZE_FORM_FIELDS = ["stated_as", "size", "k", "distribution", "dof", "reliability"]


def absolute_label(unit: str) -> str:
    """For a list that also offers per cent of the value, with which a unit of % must not be confused."""
    return f"{unit} (absolute)" if "%" in unit else unit or "the value’s unit"


def _shifted(figures: Any, places: int) -> Any:
    if isinstance(figures, list):
        return [shift_point(figure, places) for figure in figures]
    return None if figures is None else shift_point(figures, places)


class SizeForm(RecordForm):
    """A stated size, chosen from the lists or typed as a phrase. A relative one is in per cent."""

    size = forms.CharField(
        required=False, widget=forms.TextInput(attrs={"placeholder": "± 0.3", "autocomplete": "off"})
    )
    scale = forms.ChoiceField(label="In", required=False)
    reliability = PerCentField(
        label="How sure is this figure? ± %",
        required=False,
        help_text="In place of degrees of freedom: ± 25 % gives 8 (GUM G.4.2).",
    )

    def __init__(self, *args: Any, unit: str, relative: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.unit = unit
        record = self.instance
        offered = [c for c in StatedSize.StatedAs.choices if c[0] != "sd" or record.stated_as == "sd"]
        self._choices("stated_as", [("", "Choose…"), *offered]).required = False
        has_value = hasattr(record, "input_id")
        self.families = {n: f for n, f in DISTRIBUTIONS.items() if has_value or not f.NEEDS_VALUE}
        shapes = [(name, family.LABEL) for name, family in self.families.items()]
        self._choices("distribution", [("", "the usual one"), *shapes]).help_text = (
            "Usually rectangular for a tolerance or a resolution, and otherwise normal. "
            "Glassware is often taken as triangular."
        )
        self._add_parameters(relative)
        self._choices("scale", [("", absolute_label(unit)), ("relative", "% of the value")])
        self.fields["k"].label = "k"  # a capital would be the kelvin
        self.fields["dof"].widget.attrs["placeholder"] = "∞"
        self.initial["scale"] = "relative" if relative else ""
        if record.size is not None:
            self.initial["size"] = as_typed(shift_point(record.size, 2) if relative else record.size)
            if record.distribution == record.usual_distribution():
                self.initial["distribution"] = ""

    def _add_parameters(self, relative: bool) -> None:
        """Each distribution has fields of its own, as one key can mean different things."""
        stored, unused = self.instance.parameters(), type(self.instance)().parameters()
        for name, family in self.families.items():
            for key, parameter in family.PARAMETERS.items():
                kind = NumbersField if key == "samples" else NumberField
                field = f"{name}_{key}"
                self.fields[field] = kind(label=parameter.label, help_text=parameter.help, required=False)
                figures = (stored if name == self.instance.distribution else unused).get(key)
                self.initial[field] = _shifted(figures, 2 if relative and parameter.sized else 0)

    def parameter_fields(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [
            (name, [self[f"{name}_{key}"] for key in family.PARAMETERS])
            for name, family in self.families.items()
            if family.PARAMETERS
        ]

    def has_unusual_shape(self) -> bool:
        chosen = any(self[name].value() for name in ("distribution", "dof", "reliability"))
        is_type_a = "type" in self.fields and self["type"].value() == "A"
        return chosen or is_type_a or any(name not in ("stated_as", "size", "k") for name in self.errors)

    def _choices(self, name: str, choices: Any) -> forms.ChoiceField:
        field = cast(forms.ChoiceField, self.fields[name])
        field.choices = choices
        return field

    @property
    def is_relative(self) -> bool:
        return self.cleaned_data["scale"] == "relative"

    def clean_size(self) -> Phrase | None:
        if not takes_size(self["distribution"].data):
            return None  # the field is hidden then
        if not self.cleaned_data["size"]:
            raise forms.ValidationError("Enter the size, such as “tolerance ± 0.3”.")
        with as_field_error():
            return read_phrase(self.cleaned_data["size"])

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        phrase = data.pop("size", None)
        if self.errors:
            return data
        if phrase:
            self._take_phrase(phrase, data)
        else:
            data.update(stated_as="", size=None, k=None)
        self._take_parameters(data)
        return data

    def _take_parameters(self, data: dict[str, Any]) -> None:
        name = data.get("distribution", "")
        used = self.families[name].PARAMETERS if name else {}
        self.FIELD_FOR = {key: f"{name}_{key}" for key in used} | {"relative": "scale"}
        for key in PARAMETER_KEYS:
            places = -2 if key in used and used[key].sized and self.is_relative else 0
            figures = _shifted(data.get(f"{name}_{key}"), places)
            setattr(self.instance, key, numbers_text(figures or ()) if key == "samples" else figures)

    def _take_phrase(self, phrase: Phrase, data: dict[str, Any]) -> None:
        if data["stated_as"] not in ("U", ""):
            data["k"] = None  # the field is hidden then
        for name in ("stated_as", "k", "distribution"):
            said = getattr(phrase, name)
            if said and data[name] and said != data[name]:
                self.add_error(name, f"This disagrees with “{self['size'].data}”. Change one of them.")
            elif said:
                data[name] = said
        if data.get("stated_as") == "":
            self.add_error("stated_as", "Choose what kind of figure this is: each has its own divisor.")
        if phrase.unit in ("%", "% of the value") and phrase.unit != self.unit:
            data["scale"] = "relative"
        elif phrase.unit not in ("", self.unit):
            phrase = self.in_other_unit(phrase, data)
        elif phrase.unit and "%" not in phrase.unit:
            data["scale"] = ""
        data["size"] = shift_point(phrase.size, -2) if self.is_relative else phrase.size

    def in_other_unit(self, phrase: Phrase, data: dict[str, Any]) -> Phrase:
        """A form that takes such units sets the scale, and gives the phrase on that scale."""
        unit = self.unit or "the value’s own unit"
        self.add_error("size", f"“{phrase.unit}” is not understood here. Give the size in {unit}, or in %.")
        return phrase
