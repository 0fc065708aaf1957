"""Excel's codes for number formats, which XLSX and XLS share (ECMA-376 part 1, section 18.8.31)."""

import re
from dataclasses import replace

from labmu.tables.workbooks.number_formats import Condition, Digits, NumberFormat, Section, parse_condition

_BUILT_IN_PERCENT = (9, 10)
_LONGEST = 255  # as in Excel
_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"?|\\(?P<escaped>.)|(?P<gap>_.)|\*.|\[(?P<bracket>[^\]]*)\]'
    r"|(?P<digits>general|\.?[0#?][0#?,.]*(?:e[-+][0#]+)?)|(?P<other>.)",
    re.IGNORECASE | re.DOTALL,
)
_DATE_LETTERS = frozenset("ymdhsYMDHS")
# What each section is for when it names no condition, by the number of sections.
_USUAL_CONDITIONS: dict[int, tuple[Condition | None, ...]] = {
    1: (None,),
    2: (Condition(">=", 0), Condition("<", 0)),
    3: (Condition(">", 0), Condition("<", 0), None),
}


def meaningful_styles(format_of_style: list[int], codes: dict[int, str]) -> dict[int, NumberFormat]:
    """The styles whose format changes what a number means."""
    formats = dict.fromkeys(_BUILT_IN_PERCENT, NumberFormat(percent=True))
    formats |= {number: parse_format(code) for number, code in codes.items()}
    telling = {number: found for number, found in formats.items() if found.percent or found.censors}
    return {style: telling[number] for style, number in enumerate(format_of_style) if number in telling}


def parse_format(code: str) -> NumberFormat:
    parts: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(code[:_LONGEST]):
        if token["other"] == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    # A quoted or escaped % is only a label.
    percent = any(token["other"] == "%" for tokens in parts for token in tokens)
    sections = [_section(tokens) for tokens in parts[:3] if all(token["other"] != "@" for token in tokens)]
    if not sections or (len(sections) == 2 and sections[0].condition):
        return NumberFormat(tuple(sections), percent)
    usual = zip(sections, _USUAL_CONDITIONS[len(sections)], strict=True)
    return NumberFormat(
        tuple(replace(one, condition=one.condition or other) for one, other in usual), percent
    )


def _section(tokens: list[re.Match[str]]) -> Section:
    signs = {token["other"] for token in tokens}
    condition, digits, before, after = None, None, "", ""
    for token in tokens:
        if token["bracket"]:
            condition = parse_condition(token["bracket"]) or condition
        if token["digits"]:
            digits = digits or (Digits() if "/" in signs else _digits(token["digits"], "%" in signs))
        elif digits:
            after += _literal(token)
        else:
            before += _literal(token)
    if not digits and signs & _DATE_LETTERS and not before.lstrip().startswith(("<", ">", "≤", "≥")):
        return Section(condition, "", Digits(), "")
    return Section(condition, before, digits, after)


def _literal(token: re.Match[str]) -> str:
    if (token["bracket"] or "").startswith("$"):  # a currency's sign, and after the dash its locale
        return token["bracket"][1:].partition("-")[0]
    return token["quoted"] or token["escaped"] or token["other"] or (" " if token["gap"] else "")


def _digits(placeholders: str, percent: bool) -> Digits:
    if placeholders.lower() == "general":
        return Digits()
    mantissa, _, exponent = placeholders.lower().partition("e")
    thousands = len(mantissa) - len(mantissa.rstrip(","))
    decimals = mantissa.replace(",", "").partition(".")[2]
    return Digits(decimals.rfind("0") + 1, len(decimals), 2 * percent - 3 * thousands, bool(exponent))
