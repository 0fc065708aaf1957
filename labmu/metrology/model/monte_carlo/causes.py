"""Finding which inputs make Monte Carlo differ from the GUM result."""

from typing import NamedTuple

from labmu.metrology.model.result import ComponentResult, ModelResult, OutputResult


class ComponentShare(NamedTuple):
    """A component's share of an output's variance. `input` is the name of its input."""

    share: float
    input: str
    component: ComponentResult


def dominant_shape(output: OutputResult, result: ModelResult) -> ComponentShare | None:
    """The largest component, if it is not normal and has over a third of the variance."""
    largest = max(_shares(output, result), key=lambda part: part.share, default=None)
    if largest and 1 / 3 < largest.share <= 1.1 and largest.component.distribution != "normal":
        return largest
    return None


def widened_by_t(output: OutputResult, result: ModelResult) -> list[str]:
    """The inputs whose t distribution has made the simulated u larger (JCGM 101, 6.4.9.4)."""
    if not (output.monte_carlo and (output.monte_carlo.u or 0) > 1.002 * output.u):
        return []
    names = (
        name
        for share, name, part in _shares(output, result)
        if part.distribution in ("t", "normal") and part.dof and share / part.dof > 1e-3
    )
    return list(dict.fromkeys(names))


def _shares(output: OutputResult, result: ModelResult) -> list[ComponentShare]:
    inputs = {found.name: found for found in result.inputs}
    return [
        ComponentShare(row.share * (part.u / row.u) ** 2, row.name, part)
        for row in output.contributions
        if row.share and row.u and not inputs[row.name].rows
        for part in inputs[row.name].components
    ]
