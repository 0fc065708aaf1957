"""From one portion's plates or tubes to its count, and from portions to their scatter."""

import math
from collections import defaultdict
from collections.abc import Sequence

from labmu.metrology.assays.iso_19036.document import CountedPortion, Iso19036Settings
from labmu.metrology.assays.iso_19036.plates import dilution_factor
from labmu.metrology.assays.iso_19036.result import PortionCount, PortionStudy, Relation
from labmu.metrology.assays.iso_19036.terms import colony_terms, s_within
from labmu.metrology.assays.mpn.design import combination, unit_of
from labmu.metrology.assays.mpn.likelihood import estimate
from labmu.metrology.statistics import mean
from labmu.refusal import Refusal

FEWEST_POSITIVE_TUBES = 5
Reading = tuple[Relation, float | None, int, dict[str, float]]
_NO_COUNT = {"<": "nothing found", ">": "too numerous to count", "inconsistent": "the plates disagree"}


def count_of(row: CountedPortion, settings: Iso19036Settings) -> PortionCount:
    relation, density, colonies, terms = (_tubes if row.positive else _plates)(row, settings)
    count = density and density * dilution_factor(row.dilution) * settings.per
    return PortionCount(
        name=row.sample,
        portion=row.portion,
        unit=unit_of("MPN" if row.positive else "CFU", settings.per, settings.amount_unit),
        relation=relation,
        count=count,
        log10=math.log10(count) if count else None,
        colonies=colonies,
        terms=terms,
    )


def _tubes(row: CountedPortion, settings: Iso19036Settings) -> Reading:
    positive = combination(row.positive, settings.levels)
    found = estimate(positive, settings.levels)
    return found.relation, found.mpn, sum(positive), {} if found.relation == ">" else {"mpn": found.u_log10}


def _plates(row: CountedPortion, settings: Iso19036Settings) -> Reading:
    """ΣC / (V·(n₁ + 0.1·n₂)), over the plates that could be counted."""
    first, second = row.plates
    plates = [(c, settings.volume) for c in first] + [(c, settings.volume / 10) for c in second]
    counted = [(c, volume) for c, volume in plates if c is not None]
    if not counted:
        return ">", settings.most_colonies / plates[-1][1], 0, {}
    colonies = sum(c for c, _ in counted)
    if (not colonies and len(counted) < len(plates)) or (None in second and any(first)):
        return "inconsistent", None, colonies, {}
    confirmed = max(row.confirmed or 0, 1) / row.tested if row.tested else 1
    density = max(colonies, 1) * confirmed / sum(volume for _, volume in counted)
    is_none = not colonies or bool(row.tested and not row.confirmed)
    return "<" if is_none else "=", density, colonies, colony_terms(colonies, row.tested, row.confirmed)


def study(rows: Sequence[CountedPortion], settings: Iso19036Settings, u_matrix: float) -> PortionStudy:
    """The scatter between portions.

    Annex D takes the counts' own terms out of s, and the matrix term that the portions had.
    """
    _refuse_repeats(rows)
    counts = [count_of(row, settings) for row in rows]
    groups = defaultdict(list)
    for count in counts:
        if not _unfit(count, settings):
            groups[count.name].append(count)
    used = {name: group for name, group in groups.items() if len(group) > 1}
    if not used:
        raise Refusal(
            "",
            f"No sample has two portions with {settings.fewest_colonies} countable colonies or "
            f"{FEWEST_POSITIVE_TUBES} positive tubes each. Give a sample’s portions the same sample name.",
        )
    s, dof = s_within([[count.log10 or 0.0 for count in group] for group in used.values()])
    if s < 1e-9:
        raise Refusal("", "Every sample’s portions agree exactly. Check that a column was not pasted twice.")
    unwanted = u_matrix**2 + mean([math.hypot(*c.terms.values()) ** 2 for g in used.values() for c in g])
    corrected = settings.corrected and unwanted < s**2
    reasons = [_unfit(c, settings) or ("" if c.name in used else "no second portion") for c in counts]
    return PortionStudy(
        portions=[c.model_copy(update={"left_out": why}) for c, why in zip(counts, reasons, strict=True)],
        samples=len(used),
        dof=dof,
        s=s,
        unwanted_variance=unwanted,
        corrected=corrected,
        u=math.sqrt(s**2 - unwanted) if corrected else s,
    )


def _unfit(count: PortionCount, settings: Iso19036Settings) -> str:
    if count.relation != "=":
        return _NO_COUNT[count.relation]
    is_mpn = "mpn" in count.terms
    fewest = FEWEST_POSITIVE_TUBES if is_mpn else settings.fewest_colonies
    return f"under {fewest} {'positive tubes' if is_mpn else 'colonies'}" if count.colonies < fewest else ""


def _refuse_repeats(rows: Sequence[CountedPortion]) -> None:
    """Refuse a portion that is listed twice.

    A row for each plate would pass for several portions, and make the scatter too small.
    """
    seen = set()
    for index, row in enumerate(rows):
        if row.portion and (row.sample, row.portion) in seen:
            raise Refusal(
                f"{index}.portion",
                f"Portion {row.portion} of “{row.sample}” is listed twice. Give a portion one row, with the "
                "plates of one dilution as 102/98.",
            )
        seen.add((row.sample, row.portion))
