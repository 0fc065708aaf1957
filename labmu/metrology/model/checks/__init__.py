"""The review of a model budget. A check is a function that yields findings; its module lists it."""

from labmu.metrology.model.checks import angles, inputs, propagation, simulation, units
from labmu.metrology.model.checks.subject import Evaluation

CHECKS = (*units.CHECKS, *angles.CHECKS, *propagation.CHECKS, *simulation.CHECKS, *inputs.CHECKS)

__all__ = ["CHECKS", "Evaluation"]
