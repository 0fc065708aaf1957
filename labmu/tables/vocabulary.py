"""The words that mark a heading or a row of statistics, in seven languages and without accents."""

import re
from functools import lru_cache

from labmu.tables.units import without_unit
from labmu.tables.words import fold

_DATE = re.compile(r"(?!candidate|molybdate|vanadate|\w*iodate)\w*(?:date|datum)|datetime|timestamp|fecha")
_DATE_IF_ALONE = re.compile(
    r"day|tag|jour|dia|giorno|dag|time|zeit(?:punkt)?|when|expir(?:y|es)|data d[aei] \w+"
    r"|(?:analy[sz]ed|sampled|received|tested)(?: on| at)?|measured (?:on|at)"
)
_HEADING = re.compile(
    rf"{_DATE.pattern}|{_DATE_IF_ALONE.pattern}|data"
    r"|result(?:s|at|ado|aat)?|risultato|ergebnis|values?|(?:mess)?wert|valeur|valore?"
    r"|waarde|readings?|samples?|probe|echantillon|muestra|amostra|campione|monster|analy(?:st|ste|sta|te?)"
    r"|prufer|operator|batch|run|rep(?:licate)?|conc(?:entration)?|units?|einheit|id|no|nr|name|lab|level"
    r"|parameter|element|group|mass|weight|recovery|count|instrument|method|round|assigned"
    r"|compound|component|amount|area|intensity|cps"
)
_ANALYTE = re.compile(
    r"(?:analyte?|analito|parameter|parametre|parametro|measurand|messgro\w+|elem(?:ent|ento)?|compound|cpd"
    r"|component|komponente|substan\w+|verbindung|determinand|test|assay|peak|line|isotope|ion)"
    r"(?: ?(?:short |long )?name| label| \d+)?"
)
_SAMPLE = re.compile(
    r"(?:sample|probe|echantillon|muestra|amostra|campione|monster|solution|specimen|injection|control|qc)"
    r"(?: ?(?:ctrl )?(?:name|id|ident\w*|label|code|no|nr|number))*(?: \d+ \d+)?|proben(?:name|nummer|nr|id)"
    r"|(?:qc|control) level|ident|kontrolle"
)
_RESULT = (
    r"results?|resultat|resultado|risultato|ergebnis|conc|concentration|concentracion|con|konz|konzentration"
    r"|amount|amt|content|gehalt|quantity|found|value|wert|messwert|valeur|valor|reading|c|cc"
)
_BESIDE_A_RESULT = (
    r"final|calc|calculated|corr|corrected|reported|measured|meas|mean|avg|soln|solution|sample|samp|calib|peak"
    r"|test|in|units?|actual|raw|net|predicted"
)
_PURE_RESULT = re.compile(rf"(?:(?:{_BESIDE_A_RESULT}) )*(?:(?:{_RESULT}) ?)+(?:(?:{_BESIDE_A_RESULT}) ?)*")
_SIGNAL = re.compile(
    r"area|height|intensity|intensities|int|cps|counts?|abs|absorbance|resp|response|signal|rt|ret|retention"
    r"|rsd|sd|cv|ratio|accuracy|istd|rep|replicates?|flache|intensitat|flags?|units?|rl|lo[dq]|mdl"
)
_MEAN = (
    r"mean|average|aver?|avg|mittel(?:wert)?|mw|durchschnitt|moyenne|moy|media|promedio|gemiddelde?|median"
)
_SPREAD = (
    r"(?:rel(?:ative)? )?(?:s ?d|s ?dev|st(?:andar)?d? ?dev(?:iation)?|standardabw(?:eichung)?|std?abw)"
    r"|rsd|cv|vk|ecart type|desviacion (?:estandar|tipica)|variance|σ"
)
_OF_SOME = r"(?: value)?(?: (?:of|von|de|n) \d+)?"
_STATISTIC_NAMES = {
    "mean": re.compile(rf"(?:.* )?(?:{_MEAN}){_OF_SOME}|χ|x bar"),
    "spread": re.compile(rf"(?:.* )?(?:{_SPREAD}){_OF_SOME}"),
}
_MAY_NAME_A_STATISTIC = re.compile(r"m[eiow]|av|durch|prom|sd|s\W+d|dev|abw|cv|vk|cart|desv|var|bar", re.I)
_STATISTIC = re.compile(
    r"(?:grand |overall |arithmetic )?(?:mean|average|avg|median|mittel(?:wert)?|durchschnitt|moyenne|mediane"
    r"|media|mediana|promedio|gemiddelde?|mediaan)(?: value)?|sub ?total|zwischensumme|sous total|grand total"
    r"|(?:rel(?:ative)? )?(?:st(?:andar)?d? ?dev(?:iation)?(?: [sp])?|standardabw(?:eichung)?|st(?:d)?abw)"
    r"|ecart type|desviacion (?:estandar|tipica)|desvio padrao|deviazione standard|dev st|standaard"
    r"(?:afwijking|deviatie)|variance|varianz|rsd|standard error|coefficient of variation|statistics|summary"
)
_TOTAL = re.compile(r"totals?|totale|totaal|totaux|sum|summe|gesamt(?:summe)?|insgesamt|somme|s[uo]m+a|som")
# These are also elements, initials and first names.
_ABBREVIATION = re.compile(
    r"n|s|u|sd|std|se|sem|cv|vk|mw|min|max|minimum|maximum|minimo|maximo|massimo|range|count|anzahl|nombre"
    r"|number|aantal|bias|target|sollwert|[ul][cwa]l|[23] ?s|lo[dq]|mdl|(?:expanded |standard )?uncertainty"
)


def _words(text: str) -> list[str]:
    return re.findall(r"[a-z]+", fold(text[:200]))


def is_heading_word(text: str) -> bool:
    return _HEADING.fullmatch(fold(text)) is not None


@lru_cache(maxsize=1024)
def has_heading_word(text: str) -> bool:
    return any(map(_HEADING.fullmatch, _words(text)))


def names_a_date(heading: str) -> bool:
    """Whether the heading names a date. “Day” alone does, but “Counts per day” does not."""
    words = _words(heading)
    return any(map(_DATE.fullmatch, words)) or _DATE_IF_ALONE.fullmatch(" ".join(words)) is not None


def names_an_analyte(heading: str) -> bool:
    """Whether the heading names an analyte. “Compound name” and “Test” do, but “Test type” does not."""
    return _ANALYTE.fullmatch(_spaced(heading)) is not None


def names_a_sample(heading: str) -> bool:
    """Whether the heading names a sample. “Sample ID” and “Solution label” do, but “Sample type” does not."""
    return _SAMPLE.fullmatch(_spaced(heading)) is not None


def names_a_result(heading: str) -> bool:
    """Whether the heading names a result and nothing else.

    “Final conc. [ppb]” does, but “Lead conc.” and “Conc. RSD” say more.
    """
    return _PURE_RESULT.fullmatch(" ".join(_words(without_unit(heading))[:6])) is not None


def names_a_signal(heading: str) -> bool:
    """Whether the heading names an instrument's signal, such as a peak area or the RSD of its readings."""
    return any(map(_SIGNAL.fullmatch, _words(without_unit(heading))))


def names_a_quantity(heading: str) -> bool:
    """Whether the heading says what kind of number its column holds, but not for which analyte."""
    return names_a_result(heading) or names_a_signal(heading)


@lru_cache(maxsize=1024)
def statistic_named(text: str) -> str:
    """“mean” for a label such as “Ave of 5” or “QC 1 (mean)”, “spread” for one such as “%RSD”, or ""."""
    if text in ("x̄", "X̄"):
        return "mean"
    if len(text) > 80 or (text.isascii() and not _MAY_NAME_A_STATISTIC.search(text)):
        return ""
    label = " ".join(re.findall(r"[^\W_]+", fold(text)))
    return next((kind for kind, pattern in _STATISTIC_NAMES.items() if pattern.fullmatch(label)), "")


def _spaced(text: str) -> str:
    return " ".join(re.findall(r"[a-z]+|\d+", fold(text[:200])))


@lru_cache(maxsize=1024)
def summary_kind(text: str) -> str | None:
    """“statistic”, “total” or “abbreviation” for a label such as “Std. dev. (mg/kg):”, surest first."""
    label = " ".join(re.findall(r"[^\W_]+", re.sub(r"\(.*\)|\[.*\]|[:=].*", "", fold(text[:80]))))
    kinds = (("statistic", _STATISTIC), ("total", _TOTAL), ("abbreviation", _ABBREVIATION))
    return next((kind for kind, pattern in kinds if pattern.fullmatch(label)), None)


def begins_as_summary(text: str) -> bool:
    """Whether the text begins like a summary, as “Mean of January” and “Total 7.32” do."""
    start = fold(text[:80])
    matches = (pattern.match(start) for pattern in (_STATISTIC, _TOTAL))
    return any(match and start[match.end() : match.end() + 1] == " " for match in matches)
