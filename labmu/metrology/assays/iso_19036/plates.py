"""Dilutions and plate counts, as labs write them."""

import re
import unicodedata

from labmu.refusal import Refusal

_TOO_MANY = re.compile(r"tntc|tnc|tmtc|>\d+", re.IGNORECASE)
_POWER = re.compile(r"(?:10\^?-|1e-|-)?0?(\d)|(?:10\^?-|1e-|-)(1[0-2])|10\^(0)")
_RATIO = re.compile(r"1[:/]([1-9]\d{0,12})|(100{1,11})")
_FRACTION = re.compile(r"0[.,]0{0,11}[1-9]\d*")


def dilution_factor(text: str) -> float:
    """The dilution factor: 1000 from 3, -3, 10^-3, 10⁻³, 1:1000, 1000 or 0.001.

    A bare 10 could be 10⁻¹ or 10⁻¹⁰.
    """
    plain = unicodedata.normalize("NFKC", text.replace("10⁰", "0")).lower().replace(" ", "")
    plain = re.sub("[−–]", "-", plain)
    if match := _POWER.fullmatch(plain):
        return 10.0 ** int(match[1] or match[2] or match[3])
    if match := _RATIO.fullmatch(plain):
        return float(match[1] or match[2])
    if _FRACTION.fullmatch(plain):
        return 1 / float(plain.replace(",", "."))
    raise Refusal("dilution", f"“{text}” is not a clear dilution. Write 10^-3, -3 or 1:1000, and 0 for none.")


def plate_counts(text: str, field: str) -> list[int | None]:
    """The colonies on each plate of one dilution. None means too numerous to count."""
    words = re.split(r"\s*[/+;]\s*|,?\s+", re.sub(r">\s+", ">", text.strip()))
    if words in ([""], ["-"], ["–"]):
        return []
    if not all(_TOO_MANY.fullmatch(word) or re.fullmatch(r"[0-9]{1,5}", word) for word in words):
        raise Refusal(field, f"“{text}” is not a count. Write 102, or 102/98 for two plates, or 0, or TNTC.")
    return [int(word) if word.isdigit() else None for word in words]
