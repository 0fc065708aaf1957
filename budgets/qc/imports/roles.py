"""What a column can be mapped to, and the headings that suggest it."""

import re
from typing import NamedTuple

from budgets.models import Series
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from labmu.tables import Column
from labmu.tables.words import fold

MATERIALS = "materials"  # beside the kinds of series


class Role(NamedTuple):
    """`heading` is searched for in a heading's words, in lower case and without accents."""

    label: str
    heading: str
    numeric: bool = False


_STATED_K = re.compile(r"(?<![^\W_])k ?[=:]? ?(\d(?:[.,]\d+)?)(?![\d%])", re.IGNORECASE)
_ASSIGNED = r"assigned|zugewiesen|assignee|asignado|consensus|\bx ?pt\b|\bx ?a\b|\bref|soll|target|cible"
_A_LIMIT = r"\b(low|high|lower|upper|min|max|limit|range)\b"
_UNCERTAINTY = r"^u\b|^ux|uncert|unsicher|incert|±"
_RELATIVE = r"\b(cv|vk|rsd) ?r?\b"

# The first that fits a heading is taken, so the more particular come first.
ROLES = {
    "U_result": Role(
        "Your U (k = 2)", rf"^(?=.*({_UNCERTAINTY})).*(\blab|result|report|your|\bown|ergebnis)", True
    ),
    "U_assigned": Role("U of the assigned value (k = 2)", r"expanded|erweitert|elargie|expandida|k 2", True),
    "u_assigned": Role("u of the assigned value", _UNCERTAINTY, True),
    "sigma_pt": Role(
        "SD for z-scores (SDPA)", r"σ|sigma|sdpa|\bs ?pt\b|target s(d|t)|(ziel|soll)standardabw", True
    ),
    "sigma_pt_percent": Role("SD for z-scores, in %", "", True),
    "s_R_percent": Role("SD between participants, in %", _RELATIVE, True),
    "s_R": Role(
        "SD between participants",
        r"\bs ?r\b|\bsd\b|^s$|reprodu|vergleich|\bst(andar)?d? dev|standardabw|ecart type|desvia",
        True,
    ),
    "participants": Role(
        "Number of participants",
        r"participant(s|es)|teilnehmer|\blabs\b|laborator(ies|ios)|laboratoires|labore|anzahl|^[np]$"
        r"|^(n|no|nr|num|number)( of)? (lab|part|results?|values|data)\b",
        True,
    ),
    "assigned": Role("Assigned value", rf"^(?!.*{_A_LIMIT}).*({_ASSIGNED})", True),
    "divisor": Role("Divisor", r"divis|teiler|^k$|factor|faktor|facteur", True),
    "plus_minus": Role("±", rf"{_UNCERTAINTY}|plus minus", True),
    "unspiked": Role(
        "Result without the spike",
        r"\b(un|non ?|not )(spiked|dotiert|dope|fortif)|without|ohne|\bsans\b|\bsin\b|nativ|original|before"
        r"|background|parent|blank|blind|blanco?\b",
        True,
    ),
    "added": Role(
        "Amount added",
        r"added|^spike( amount| level| conc\w*)?$|zugabe|zugesetzt|zusatz|dotierung|ajout|anadid|adicion",
        True,
    ),
    "expiry": Role("Expiry", r"expir|valid|verfall|haltbar|ablauf|gultig|peremption|caduc|vencim"),
    "date": Role("Date", r"\bdate\b|datum|fecha|analy[sz]ed|^(day|tag|jour|dia)$"),
    "external_id": Role(
        "LIMS identifier", r"^lims( id| no| nr| number)?$|^(result|external|record) ?id$|^id$"
    ),
    "remark": Role(
        "Remark", r"^(notes?|notiz|notas?)$|remark|remarque|comm?ent|kommentar|[ab][ne]merkung|observacion"
    ),
    "sample_type": Role("Sample type", r"(\b|sample|qc|proben)(type?|art|tipo)\b"),
    # The batch is last of these, as it takes any heading with the word “lot”.
    **{
        name: Role(CONTEXT_FIELDS[name].label, CONTEXT_FIELDS[name].heading)
        for name in sorted(CONTEXT_FIELDS, key=lambda name: name == "batch")
    },
    "lot": Role("Lot", r"\blote?\b|batch|charge"),
    "unit": Role("Unit", r"\b(units?|einheit|unites?|unidad(es)?|uom)$"),
    "qualifier": Role("Sign, such as <", r"qualifier|^(sign|prefix|vorzeichen|signe|signo|flag)$"),
    "method_code": Role("Method’s LIMS code", r"^(method|methode|metodo|test)( ?code)?$|^codigo metodo$"),
    "analyte": Role(
        "Analyte",
        r"\banalyte?\b|analito|paramet|measurand|messgro|^(element|compound|component|substan|determinand)",
    ),
    "line": Role(
        "Mass or wavelength", r"^(mass[ea]?|masa|m z|wavelength|wellenlange|wl|line|isotope)( nm| amu)?$"
    ),
    "provider": Role("Provider", r"provider|scheme|organi[sz]|anbieter|veranstalter|fournisseur|proveedor"),
    "round": Role("Round", r"round|runde|ringversuch|campagne|\btour\b|ronda|^pt$|study"),
    "participant": Role(
        "Participant", r"participante?\b|teilnehmer|^lab(o|or|orato\w+)?( code| id| no| nr)?$"
    ),
    "producer": Role("Producer", r"produc|supplier|manufact|hersteller|fabrica|fournisseur|proveedor"),
    "material": Role("Material", r"materia|\b(crm|rm|mrc|srm)\b|^(name|nom|nombre|bezeichnung)$"),
    "control": Role("Control’s name", r"^(qc|control|kontroll)|^(level|niveau|nivel|material)$"),
    "sample": Role("Sample or group", r"sample|probe|echantillon|muestra|group|gruppe|grupo|\bitem|^pair"),
    "value": Role(
        "Result",
        r"result|ergebnis|value|wert|valeur|valor|reading|conc|konz|gehalt|found|gefunden|trouve|encontrad"
        r"|measured|messung|mesure|medi(da|cion)|recover|wiederfind|recouvr|recuper|spiked|certifi"
        r"|^(rep|dup|wdh|wiederholung|bestimmung)|^(x ?\d+|[ab]|first|second|original)$",
        True,
    ),
    "analyte_value": Role("Result, in its own series", "", True),
}
REPEATABLE = ("value", "analyte_value")
SPLITTING = {"analyte", "control", "sample_type", "method_code", "analyte_value"}

_SPLIT = ("analyte", "line", "method_code", "unit", "external_id", "remark")
_CONTEXT = ("date", "sample", "sample_type", *CONTEXT_FIELDS, "qualifier", "control", *_SPLIT)
_PT_SIZES = ("u_assigned", "U_assigned", "s_R", "s_R_percent", "participants", "sigma_pt", "sigma_pt_percent")
_PT_CONTEXT = ("U_result", "round", "provider", "date", "sample", "participant", *_SPLIT)
_CERTIFIED = ("material", "producer", "lot", "expiry", "analyte", "value", "unit", "plus_minus", "divisor")


def heading_words(column: Column) -> str:
    """Without its unit, in lower case and without accents."""
    name = column.name.replace(column.unit, " ") if column.unit else column.name
    return " ".join(re.findall(r"[^\W_]+|±", fold(name[:200].replace("+/-", "±"))))


def names_repeatability(column: Column) -> bool:
    """Only its letter case tells s_r from s_R."""
    return bool(re.search(r"\b[sS][ _]?r\b", column.name))


def stated_divisor(column: Column) -> float | None:
    """The coverage factor in a heading such as “U (k=2)”."""
    found = _STATED_K.search(column.name)
    return float(found[1].replace(",", ".")) if found else None


def roles_for(kind: str) -> dict[str, str]:
    """Each role's label, in the order in which they are offered."""
    names = {
        MATERIALS: _CERTIFIED,
        Series.Kind.PROFICIENCY: ("value", "assigned", *_PT_SIZES, *_PT_CONTEXT),
        Series.Kind.SPIKE: ("value", "added", "unspiked", *_CONTEXT),
    }.get(kind, (*REPEATABLE, *_CONTEXT))
    value = {MATERIALS: "Certified value", "spike": "Result: found", "recovery": "Recovery"}.get(
        kind, "Result"
    )
    return {name: value if name == "value" else ROLES[name].label for name in names}


SPIKE_ROLES = ("added", "unspiked")
SET_UP_ROLES = (
    {role: label for role, label in roles_for(Series.Kind.CONTROL).items() if role != "sample_type"}
    | {"control": "Sample type", "analyte_value": "Result of the analyte in the heading"}
    | {role: roles_for(Series.Kind.SPIKE)[role] for role in SPIKE_ROLES}
)
