"""Giving each analyte's results on a reference material their certified value."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError

from budgets.methods.plan.changes import Change
from budgets.models import CertifiedValue, Series
from budgets.qc.imports.analyte_names import element_of
from budgets.qc.imports.guessing import guess_mapping
from budgets.qc.imports.materials import MaterialPlan, plan_materials
from budgets.qc.imports.roles import MATERIALS, stated_divisor
from labmu.refusal import Problem, Refusal
from labmu.tables import Ambiguity, read_table

Certified = dict[tuple[str, str], CertifiedValue]  # by sample type and analyte, in lower case
_NEEDED = {"analyte": "Analyte", "value": "Certified value", "plus_minus": "±", "divisor": "Divisor"}


def pasted_certificates(text: str, types: Sequence[str]) -> MaterialPlan:
    if not text.strip():
        return MaterialPlan()
    try:
        table = read_table(text)
        mapping = guess_mapping(table, MATERIALS)
        needed = _NEEDED | ({"material": "Material"} if len(types) > 1 else {})
        if any(stated_divisor(c) for c in table.columns if mapping.get(c.name) == "plus_minus"):
            del needed["divisor"]
        if missing := [f"“{label}”" for role, label in needed.items() if role not in mapping.values()]:
            raise Refusal("", f"No column is headed {' or '.join(missing)}. Paste the table with headings.")
        return plan_materials(table, mapping, name=types[0] if "material" not in mapping.values() else "")
    except Ambiguity as unclear:
        remedy = "Write numbers like 1.2340 and dates like 2030-01-31, in cells pasted from Excel."
        raise Refusal("certificates", f"{unclear.questions[0].question} {remedy}") from None
    except Refusal as refusal:
        raise Refusal.of(Problem("certificates", p.message) for p in refusal.problems) from None


def certified_values(given: MaterialPlan, types: Sequence[str], key: str) -> Certified:
    """Those that were given, or else those of a stored material that has the sample type's name."""
    values = given.every_value or list(CertifiedValue.objects.select_related("material")) * bool(types)
    found: Certified = {}
    for name in types:
        is_the_only = len(given.materials) == len(types) == 1
        own = [value for value in values if is_the_only or value.material.name.casefold() == name.casefold()]
        if len({(value.material.name.casefold(), value.material.lot) for value in own}) == 1:
            found |= {(name.casefold(), element_of(v.analyte).casefold()): v for v in own}
            found |= {(name.casefold(), v.analyte.casefold()): v for v in own}
        elif given.materials:
            message = f"The table must have one material and lot called “{name}”, like the sample type."
            raise Refusal(key, f"{message} Correct the column “Material”.")
    return found


def certify(change: Change, series: Series, certified: Certified, key: str, is_given: bool) -> None:
    """`is_given`: the values come from this request, and so must not contradict the stored ones."""
    type_, analyte = series.sample_type, change.method.analyte
    keys = [(type_.casefold(), name.casefold()) for name in (analyte, element_of(analyte))]
    value = next(filter(None, map(certified.get, keys)), None)
    if series.certified_value:
        if value and is_given and value != series.certified_value:
            message = f"Its results on “{type_}” are of {series.certified_value.material}."
            remedy = (
                "For a new lot, first import its results under a new name: rename the rule in the export’s "
                "preview, or use another sample type. Then add this certificate for that name."
            )
            raise Refusal(key, f"{message} {remedy}")
    elif not value:
        change.notes.append(f"No certified value is known for “{type_}”.")
    else:
        series.certified_value = value
        try:
            series.check_certificate()
        except ValidationError as error:
            raise Refusal(key, error.messages[0]) from None
        if not is_given:
            change.notes.append(f"“{type_}” takes its certified value from the stored material of that name.")
        change.touch(series)
        change.fresh += [series] * (series not in change.fresh)
