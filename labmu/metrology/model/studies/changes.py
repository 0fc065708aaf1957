"""Applying a scenario's changes to the budget's document."""

from collections.abc import Sequence

from pydantic import ValidationError

from labmu.metrology.equations.names import names_in
from labmu.metrology.messages import refusal_from
from labmu.metrology.model.document import Correlation, Input, ModelDocument, Output
from labmu.metrology.model.result import InputResult, OutputResult
from labmu.metrology.model.studies import inputs
from labmu.metrology.model.studies.document import Change
from labmu.metrology.model.studies.inputs import FirstOrder, named, with_input
from labmu.metrology.sizes import SIZE_KEYS
from labmu.refusal import Refusal


def changed(document: ModelDocument, changes: Sequence[Change], gum: FirstOrder) -> ModelDocument:
    """The document with the changes applied.

    Whole quantities get their distributions last, so that they keep the u that the other changes give.
    """
    shapes = {
        c.quantity: c.distribution for c in changes if c.quantity and c.distribution and not c.component
    }
    try:
        for change in changes:
            if change.component or not change.distribution:
                document = _checked(_with_change(document, change, gum))
        if not shapes:
            return document
        before = gum(document)
        for name, distribution in shapes.items():
            document = _checked(_with_distribution(document, name, distribution, gum))
            inputs.check_same_figures(before, gum(document), name)
    except ValidationError as error:
        raise refusal_from(error) from None
    return document


def _checked(document: ModelDocument) -> ModelDocument:
    return ModelDocument.model_validate(document.as_json())


def _with_change(document: ModelDocument, change: Change, gum: FirstOrder) -> ModelDocument:
    if change.uncorrelated:
        return _uncorrelated(document)
    entry = named(document.inputs, change.quantity)
    if change.r is not None:
        pair = [entry.name, named(document.inputs, change.correlated_with).name]
        others = [stated for stated in document.correlations if set(stated.between) != set(pair)]
        return document.model_copy(update={"correlations": [*others, Correlation(between=pair, r=change.r)]})
    if change.value is not None:
        return _with_value(document, entry, change.value, gum)
    return with_input(document, _with_changed_component(entry, change))


def _uncorrelated(document: ModelDocument) -> ModelDocument:
    for entry in document.inputs:
        if entry.upstream:
            upstream = entry.upstream.model_copy(update={"use": "independent"})
            document = with_input(document, entry.model_copy(update={"upstream": upstream}))
    return document.model_copy(update={"correlations": [], "simultaneous": []})


def _with_value(document: ModelDocument, entry: Input, value: float, gum: FirstOrder) -> ModelDocument:
    if entry.value is None:
        before = gum(document)
        figures = named(before.inputs, entry.name)
        if inputs.has_observations(entry) or entry.rows:
            return with_input(document, inputs.with_data(entry, shift=value - figures.value))
        entry = inputs.with_stated_estimate(entry, figures)
        inputs.check_same_figures(before, gum(with_input(document, entry)), entry.name)
    return with_input(document, entry.model_copy(update={"value": value}))


def _with_changed_component(entry: Input, change: Change) -> Input:
    place = inputs.component_place(entry, change.component)
    component = entry.components[place]
    if change.distribution:
        return inputs.with_component(entry, place, inputs.restated(component, change.distribution))
    if change.common is not None:
        return inputs.with_component(entry, place, component.model_copy(update={"common": change.common}))
    key = next((key for key in SIZE_KEYS if getattr(component, key) is not None), None)
    if key is None:
        raise Refusal("", f"This component of {entry.name} has no single size to vary. Choose another.")
    relative = component.relative if change.relative is None else change.relative
    update = {key: change.size, "relative": relative, "unit": "" if relative else component.unit}
    return inputs.with_component(entry, place, component.model_copy(update=update))


def _with_distribution(
    document: ModelDocument, name: str, distribution: str, gum: FirstOrder
) -> ModelDocument:
    """An intermediate quantity becomes an input, in place of its equation."""
    defined = names_in(document.equations).defined
    if name in defined:
        if name in [output.name for output in document.reported]:
            raise Refusal("", f"{name} is a reported result, whose distribution follows from its inputs.")
        alone = gum(document.model_copy(update={"outputs": [Output(name=name)]})).outputs[0]
        equations = [text for text, left in zip(document.equations, defined, strict=True) if left != name]
        entries = [*document.inputs, _as_one_error(alone, distribution)]
        return document.model_copy(
            update={"equations": equations, "inputs": entries, "outputs": document.reported}
        )
    if named(document.inputs, name).rows:
        raise Refusal("", f"{name} is a table. Give the distribution to a component of it, or to its sum.")
    groups = [[member for member in group if member != name] for group in document.simultaneous]
    entry = _as_one_error(named(gum(document).inputs, name), distribution)
    return with_input(document, entry).model_copy(update={"simultaneous": [g for g in groups if len(g) > 1]})


def _as_one_error(figures: InputResult | OutputResult, distribution: str) -> Input:
    component = inputs.plain_component(figures.u, figures.dof, distribution=distribution)
    return Input(name=figures.name, unit=figures.unit, value=figures.value, components=[component])
