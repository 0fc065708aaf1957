"""Recognising units in headings and cells. Units are only recognised here, never converted."""

import re

from labmu.tables.numerals import plain

_SYMBOL = (
    r"(?:[kdcmµunp]?(?:g|l|m|mol|eq|val|s|bq|pa|bar|v|a|w|j|n|hz|iu|u|ω|ohm)|pp[mbt][vw]?|cfu|kbe|ufc|mpn|npp"
    r"|[nf][tna]u|ph|min|sec|h|d|t|k|kcal|psi|rpm|k?cps|cp|db|abs|au|lb|oz|cells|copies|units?|hpa)"
)
_UNIT = re.compile(
    rf"{_SYMBOL}[²³23]?|(?:wt|mass|gew|vol|mol|m|w|v)?[ .-]?[%‰].{{0,12}}|[°º] ?\w{{0,4}}|deg ?[cf]?|[℃$€£¥]"
    rf"|(?:log(?:10)? ?)?(?:{_SYMBOL}|1)(?: ?[a-z][a-z\d₂₃₄-]{{0,5}})? ?/ ?"
    rf"(?:\d+ ?)?{_SYMBOL}[²³23]?(?:[ /(].{{1,12}})?"
    rf"|{_SYMBOL}(?:[ ·.*]{_SYMBOL}(?:\^?-\d|⁻[¹²³])?)+"
)
_IN_HEADING = (
    re.compile(r"[(\[]([^()\[\]]+)[)\]]"),
    re.compile(r"(?:, | / | in | en )(.+)$"),
    re.compile(r"(?:^|[ _])((?:% )?\S+/\S+(?: m[lL])?|pp[mb]|°C)$"),
    re.compile(r"(%)"),
)


def is_unit(text: str) -> bool:
    text = plain(text).lower()
    return len(text) < 30 and text != "n/a" and _UNIT.fullmatch(text) is not None


def unit_in_heading(heading: str) -> str | None:
    """The unit from “Result (mg/kg)”, “Result [mg/kg]”, “Result, mg/kg”, “Recovery %” and the like."""
    found = (text.strip() for pattern in _IN_HEADING for text in pattern.findall(heading[:200]))
    return next(filter(is_unit, found), None)


def without_unit(heading: str, unit: str | None = None) -> str:
    """“Lead” from “Lead (mg/kg)”. A heading that does not end in its unit stays as it is."""
    if not (unit := unit or unit_in_heading(heading)):
        return heading
    return re.sub(rf"(,| /| in)?[\s_]*[(\[]? ?{re.escape(unit)} ?[)\]]?$", "", heading) or heading


def unit_alone(text: str) -> str | None:
    """The unit from a cell in a row of units, where brackets make any word a unit."""
    if re.fullmatch(r"\(.+\)|\[.+\]", text):
        return text[1:-1].strip()
    return text if is_unit(text) else None


def unit_key(unit: str) -> str:
    """A key that is equal for all spellings of one unit, such as µg/L and ug/l."""
    return plain(unit).lower().replace(" ", "").replace("µ", "u")
