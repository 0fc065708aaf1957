"""The evaluated budget that each check receives."""

from collections.abc import Iterator
from dataclasses import dataclass

from labmu.metrology.model.document import Input
from labmu.metrology.model.measurement import Measurement
from labmu.metrology.model.monte_carlo.result import MonteCarloResult
from labmu.metrology.model.quantities import Quantity
from labmu.metrology.model.result import OutputResult
from labmu.metrology.model.sources import Source


@dataclass(frozen=True)
class Evaluation:
    """A model budget with its result.

    `capped` says that an adaptive simulation ended at its cap, before its figures had settled.
    """

    measurement: Measurement
    outputs: list[OutputResult]
    capped: bool

    def used_inputs(self) -> Iterator[tuple[Input, Quantity]]:
        """Every quantity that an output depends on, with the input that it belongs to."""
        measurement = self.measurement
        owners = {i: source.entry for source in reversed(measurement.sources) for i in source.members}
        return ((owners[i], measurement.quantities[i]) for i in sorted(measurement.program.inputs))

    def used_sources(self) -> list[Source]:
        return [s for s in self.measurement.sources if s.own.start in self.measurement.program.inputs]

    def simulations(self) -> Iterator[tuple[OutputResult, MonteCarloResult]]:
        return ((output, output.monte_carlo) for output in self.outputs if output.monte_carlo)
