"""Whether two units are one that is spelt in two ways, or differ only in their prefixes."""

import re
import unicodedata
from functools import lru_cache

from labmu.metrology.common_units import PREFIXES

_PREFIXED = re.compile(r"([pnumdk]?)(g|mol|L|Bq|S)")


def _spelling(unit: str) -> str:
    return "".join(unit.split()).replace("µ", "u").replace("μ", "u").replace("l", "L")


def units_differ(first: str, second: str) -> bool:
    """Whether both units are stated, and differ by more than their spelling."""
    return bool(first and second) and _spelling(first) != _spelling(second)


def places_between(given: str, wanted: str) -> int | None:
    """How far the decimal point moves: −3 from µg/L to mg/L. None unless only prefixes differ."""
    ours, theirs = (_spelling(unit).replace("moL", "mol").split("/") for unit in (given, wanted))
    if len(ours) != len(theirs) or len(ours) > 2:
        return None
    places = 0
    for sign, one, other in zip((1, -1), ours, theirs, strict=False):
        if one != other:
            old, new = _PREFIXED.fullmatch(one), _PREFIXED.fullmatch(other)
            if not (old and new and old[2] == new[2]):
                return None
            places += sign * (PREFIXES[old[1]] - PREFIXES[new[1]])
    return places


@lru_cache(maxsize=256)
def is_other_unit(given: str, own: str) -> bool:
    """As `units_differ`, but it also knows the ways in which a LIMS writes a unit."""
    given, own = _plain(given), _plain(own)
    if not units_differ(given, own):
        return False
    # Capitals tell milli from mega, and mM from mm, unless a LIMS writes nothing but capitals.
    same_prefixes = given.isupper() or re.findall("[mM]", given) == re.findall("[mM]", own) or "mpn" in given
    return not same_prefixes or units_differ(given.lower(), own.lower())


def _plain(unit: str) -> str:
    """mg·L⁻¹ as mg/L, and m³ as m3."""
    unit = unicodedata.normalize("NFKC", unit).replace("−", "-").replace("^", "").replace("mcg", "ug")
    unit = re.sub(r"[ ·⋅.*]([^\W\d]+)-(\d)\b", lambda m: f"/{m[1]}{m[2].strip('1')}", unit)
    return unit.replace(" per ", "/").replace("μ", "u")
