"""The certified values of the sample types that are reference materials."""

from budgets.analytes.choices import Kind, SetUp
from budgets.imports.guessing import guess_mapping
from budgets.imports.materials import import_materials
from budgets.imports.roles import MATERIALS, stated_divisor
from budgets.models import CertifiedValue, ReferenceMaterial
from labmu.audit.actor import Actor
from labmu.refusal import Problem, Refusal
from labmu.tables import Ambiguity, read_table

Certified = dict[tuple[str, str], CertifiedValue]
_NEEDED = {"analyte": "Analyte", "value": "Certified value", "plus_minus": "±", "divisor": "Divisor"}


def certified_values(set_up: SetUp, by: Actor) -> Certified:
    """By sample type and analyte, in lower case: those pasted, or those of a material of the type’s name."""
    types = set_up.types_for(Kind.MATERIALS)
    pasted = _store(set_up.certificates, types, by) if set_up.certificates.strip() else []
    materials = pasted or list(ReferenceMaterial.objects.all())
    found: Certified = {}
    for name in types:
        fitting = [material for material in materials if material.name.casefold() == name.casefold()]
        if len(pasted) == len(types) == 1:
            fitting = pasted
        if len(fitting) == 1:
            found |= {(name.casefold(), v.analyte.casefold()): v for v in fitting[0].certified_values.all()}
        elif pasted:
            message = f"The table must have one material and lot called “{name}”, like the sample type."
            raise Refusal("certificates", f"{message} Correct the column “Material”.")
    return found


def _store(text: str, types: list[str], by: Actor) -> list[ReferenceMaterial]:
    try:
        table = read_table(text)
        mapping = guess_mapping(table, MATERIALS)
        needed = _NEEDED | ({"material": "Material"} if len(types) > 1 else {})
        if any(stated_divisor(c) for c in table.columns if mapping.get(c.name) == "plus_minus"):
            del needed["divisor"]
        if missing := [f"“{label}”" for role, label in needed.items() if role not in mapping.values()]:
            raise Refusal("", f"No column is headed {' or '.join(missing)}. Paste the table with headings.")
        name = types[0] if types and "material" not in mapping.values() else ""
        return import_materials(table, mapping, by, "Pasted certified values", name=name).materials
    except Ambiguity as unclear:
        remedy = "Write numbers like 1.2340 and dates like 2030-01-31, in cells pasted from Excel."
        raise Refusal("certificates", f"{unclear.questions[0].question} {remedy}") from None
    except Refusal as refusal:
        raise Refusal.of(Problem("certificates", p.message) for p in refusal.problems) from None
