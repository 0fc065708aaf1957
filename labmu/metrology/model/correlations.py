"""Correlations between inputs: those that are stated, and those from simultaneous observations."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from labmu.metrology.distributions import Array
from labmu.metrology.findings import listed
from labmu.metrology.model.document import ModelDocument
from labmu.metrology.model.quantities import Quantity
from labmu.metrology.model.sources import Source
from labmu.metrology.statistics import correlation
from labmu.refusal import Problem, Refusal

# An eigenvalue this close to zero is zero, but for rounding.
NEGLIGIBLE = 1e-10
MOST_SUSPECTS = 10


@dataclass(frozen=True)
class Simultaneous:
    """Inputs observed together, with the correlation matrix of their observations (GUM 5.2.3)."""

    members: list[int]
    matrix: Array
    dof: float


@dataclass(frozen=True)
class Correlations:
    """The correlations of a model's inputs.

    `matrix` is for the inputs as wholes. `stated` maps a pair to its place in the document's list.
    """

    matrix: Array
    stated: dict[tuple[int, int], int]
    simultaneous: list[Simultaneous]

    @cached_property
    def linked(self) -> tuple[list[int], Array]:
        """The quantities that are correlated with any other, and their part of the matrix."""
        members = sorted(set().union(*self.stated, *(group.members for group in self.simultaneous)))
        return members, self.matrix[np.ix_(members, members)]

    def times(self, vector: Array) -> Array:
        """matrix @ vector, at no cost for the many rows of a table that are independent."""
        members, block = self.linked
        if not members:
            return vector
        product = vector.copy()
        product[members] = block @ vector[members]
        return product


def correlations_of(
    document: ModelDocument,
    quantities: Sequence[Quantity],
    sources: Sequence[Source],
    inherited: Sequence[tuple[Correlations, list[int]]],
) -> Correlations:
    """`inherited` has the correlations of each upstream budget, with the places of its quantities here."""
    named = {source.entry.name: source for source in sources}
    place = {name: source.own.start for name, source in named.items()}
    matrix = np.identity(len(quantities))
    groups = [_observed([named[name] for name in names]) for names in document.simultaneous]
    for group in groups:
        # Only the Type A part of each input was observed together.
        part = [quantities[i].errors[0].u / (quantities[i].u or 1) for i in group.members]
        matrix[np.ix_(group.members, group.members)] = group.matrix * np.outer(part, part)
    np.fill_diagonal(matrix, 1)
    stated = {}
    for index, entry in enumerate(document.correlations):
        i, j = sorted(place[name] for name in entry.between)
        if entry.r and quantities[i].u and quantities[j].u:
            matrix[i, j] = matrix[j, i] = entry.r
            stated[i, j] = index
    for members in linked_sets(matrix) if stated else ():
        if not _is_possible(matrix, members):
            raise Refusal(
                "correlations",
                f"The correlations of {listed([quantities[i].name for i in members])} contradict one "
                "another: no quantities can have them all. Check each r; a pair not listed has r = 0.",
                *_suspects(matrix, members, stated, quantities),
            )
    for theirs, places in inherited:
        moved = [places[i] for i in theirs.linked[0]]
        matrix[np.ix_(moved, moved)] = theirs.linked[1]
        for pair, index in theirs.stated.items():
            i, j = sorted(places[member] for member in pair)
            stated[i, j] = index
        for group in theirs.simultaneous:
            members = [places[i] for i in group.members]
            if all(members != known.members for known in groups):
                groups.append(replace(group, members=members))
    return Correlations(matrix, stated, groups)


def _is_possible(matrix: Array, members: list[int]) -> bool:
    return bool(np.linalg.eigvalsh(matrix[np.ix_(members, members)])[0] >= -NEGLIGIBLE)


def _suspects(
    matrix: Array, members: list[int], stated: dict[tuple[int, int], int], quantities: Sequence[Quantity]
) -> Iterator[Problem]:
    """The stated pairs of an impossible set, each with the values that would make the set possible."""
    for i, j in [pair for pair in stated if pair[0] in members][-MOST_SUSPECTS:]:
        name = f"r({quantities[i].name}, {quantities[j].name})"
        others = [member for member in members if member not in (i, j)]
        message = f"Changing only {name} cannot remove the contradiction."
        if _is_possible(matrix, [*others, i]) and _is_possible(matrix, [*others, j]):
            low, high = _possible_range(matrix, i, j, others)
            # Inwards, so that the ends as printed are possible.
            ends = math.ceil(round(1000 * low, 6)) / 1000, math.floor(round(1000 * high, 6)) / 1000
            span = (
                f"from {ends[0]:g} to {ends[1]:g}" if ends[0] < ends[1] else f"only {(low + high) / 2:z.6g}"
            )
            message = f"With the others as they are, {name} can be {span.replace(' -', ' −')}."
        yield Problem(f"correlations.{stated[i, j]}.r", message)


def _possible_range(matrix: Array, i: int, j: int, others: list[int]) -> tuple[float, float]:
    """Where the partial correlation of i and j, given the others, is −1 and 1."""
    inverse = np.linalg.pinv(matrix[np.ix_(others, others)], NEGLIGIBLE, hermitian=True)
    a, b = matrix[i, others], matrix[j, others]
    unexplained = float((1 - a @ inverse @ a) * (1 - b @ inverse @ b))
    centre, reach = float(a @ inverse @ b), math.sqrt(max(unexplained, 0.0))
    return centre - reach, centre + reach


def _observed(sources: Sequence[Source]) -> Simultaneous:
    members = [source.own.start for source in sources]
    series = [source.entry.observations or [] for source in sources]
    matrix = np.identity(len(members))
    for a, b in combinations(range(len(members)), 2):
        matrix[a, b] = matrix[b, a] = correlation(series[a], series[b])
    return Simultaneous(members, matrix, len(series[0]) - 1)


def linked_sets(matrix: Array) -> list[list[int]]:
    """The sets of two or more places that non-zero entries join, directly or through others."""
    sets: list[set[int]] = []
    for row in matrix[np.count_nonzero(matrix, axis=1) > 1]:
        joined = set(np.flatnonzero(row).tolist())
        sets = [s for s in sets if not s & joined] + [joined.union(*(s for s in sets if s & joined))]
    return sorted(sorted(members) for members in sets)


def square_root(matrix: Array) -> Array:
    """The symmetric root of a correlation matrix. Unlike Cholesky's factor, it exists for r = ±1."""
    values, vectors = np.linalg.eigh(matrix)
    root = (vectors * np.sqrt(np.where(values > NEGLIGIBLE, values, 0))) @ vectors.T
    return root / np.linalg.norm(root, axis=1, keepdims=True)
