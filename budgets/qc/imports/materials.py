"""Importing reference materials and their certified values."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.db import transaction

from budgets.models import CertifiedValue, ReferenceMaterial
from budgets.models.series import units_differ
from budgets.qc.imports.mapped import Mapped, Unnamed, with_plain_spaces
from budgets.qc.imports.proficiency import sizes_in
from budgets.qc.imports.roles import MATERIALS, stated_divisor
from labmu.audit import trail, validation
from labmu.audit.actor import Actor
from labmu.audit.turns import Turns
from labmu.refusal import Refusal
from labmu.tables import Table


@dataclass
class MaterialPlan:
    materials: list[ReferenceMaterial] = field(default_factory=list)
    values: list[CertifiedValue] = field(default_factory=list)
    present: int = 0
    every_value: list[CertifiedValue] = field(default_factory=list)  # the new ones and the stored

    @property
    def new(self) -> int:
        return len(self.values)

    def __str__(self) -> str:
        return f"{self.new:,} new certified value{'s' * (self.new != 1)}, {self.present:,} already there"


def plan_materials(
    table: Table, mapping: Mapping[str, str], *, name: str = "", lot: str = ""
) -> MaterialPlan:
    """A material is known by its name and lot, and a value by its material and analyte.

    `name` and `lot` stand for every row of a table that has no such column.
    """
    mapped = Mapped(table, mapping, MATERIALS)
    mapped.need("value", "plus_minus")
    if not stated_divisor(mapped.columns["plus_minus"][0]):
        mapped.need("divisor")
    materials = {_key(material): material for material in ReferenceMaterial.objects.all()}
    stored = CertifiedValue.objects.select_related("material")
    values = {(_key(value.material), value.analyte.casefold()): value for value in stored}
    plan, named = MaterialPlan(), {}
    for index, (given, value) in enumerate(zip(_materials(mapped, name, lot), _values(mapped), strict=True)):
        material = named[_key(given)] = materials.setdefault(_key(given), given)
        if given.expiry and material.expiry and given.expiry != material.expiry:
            message = f"“{material}” already has the expiry {material.expiry}."
            mapped.refuse(index, "expiry", f"{message} Correct the material or this row.")
        material.expiry, material.producer = (
            material.expiry or given.expiry,
            material.producer or given.producer,
        )
        known = values.setdefault((_key(material), value.analyte.casefold()), value)
        plan.every_value.append(known)
        if known is value:
            value.material = material
            plan.values.append(value)
        elif _figures(known) == _figures(value) and not units_differ(known.unit, value.unit):
            plan.present += 1
        else:
            message = f"“{known}” already has {known.value} ± {known.plus_minus} {known.unit}".strip()
            remedy = (
                "An import never overwrites: correct that value or this row. For a new lot, give its lot."
            )
            mapped.refuse(index, "value", f"{message}, divisor {known.divisor}. {remedy}")
    plan.materials = list(named.values())
    return plan


@transaction.atomic
def import_materials(
    table: Table, mapping: Mapping[str, str], by: Actor, source: str, *, name: str = "", lot: str = ""
) -> MaterialPlan:
    trail.lock()
    plan = plan_materials(table, mapping, name=name, lot=lot)
    store_materials(plan, Turns(), by, source)
    return plan


def store_materials(plan: MaterialPlan, turns: Turns, by: Actor, source: str) -> None:
    def store(record: ReferenceMaterial | CertifiedValue) -> None:
        if isinstance(record, CertifiedValue):
            record.material = record.material  # which has its id only now
        trail.save(record, by, source)

    records: list[ReferenceMaterial | CertifiedValue] = [*plan.materials, *plan.values]
    turns.write(records, store)


def _key(material: ReferenceMaterial) -> tuple[str, str]:
    return material.name.casefold(), material.lot.casefold()


def _figures(value: CertifiedValue) -> tuple[float, ...]:
    return value.value, value.plus_minus, value.divisor


def _materials(mapped: Mapped, name: str, lot: str) -> list[ReferenceMaterial]:
    name, lot = (with_plain_spaces(text).strip() for text in (name, lot))
    for key, role, given in (("name", "material", name), ("lot", "lot", lot)):
        if given and role in mapped:
            column = mapped.columns[role][0].name
            raise Refusal(key, f"The column “{column}” gives this too. Leave out one of the two.")
    if not name and "material" not in mapped:
        raise Unnamed("name", "The material needs a name. Give one, or choose the column that holds it.")
    validation.check(ReferenceMaterial(name=name or "In its column", lot=lot))
    names = [name] * mapped.size if name else mapped.texts("material", 300)
    lots = [lot] * mapped.size if lot else mapped.texts("lot")
    if "" in names:
        mapped.refuse(names.index(""), "material", "This is empty. Name the material in every row.")
    cells = zip(names, mapped.texts("producer", 300), lots, mapped.dates("expiry"), strict=True)
    return [ReferenceMaterial(name=n, producer=p, lot=lot, expiry=day) for n, p, lot, day in cells]


def _values(mapped: Mapped) -> list[CertifiedValue]:
    unit = mapped.one_unit([*mapped.columns["value"], *mapped.columns["plus_minus"]])
    analytes, units = mapped.texts("analyte", 300), mapped.texts("unit", 100)
    figures = {role: mapped.numbers(role) for role in ("value", "divisor")}
    figures["plus_minus"] = sizes_in(mapped, "plus_minus")
    if "divisor" not in mapped:
        figures["divisor"] = [stated_divisor(mapped.columns["plus_minus"][0])] * mapped.size
    values = []
    for index in range(mapped.size):
        for role, numbers in figures.items():
            if numbers[index] is None:
                mapped.refuse(index, role, "This is empty. Fill it in from the certificate.")
        if units_differ(unit, units[index]):
            mapped.refuse(index, "unit", f"The headings say {unit}. Give the value and its ± in one unit.")
        value = CertifiedValue(analyte=analytes[index], unit=units[index] or unit)
        for role, numbers in figures.items():
            setattr(value, role, numbers[index])
        try:
            value.clean()
        except ValidationError as error:
            mapped.refuse(index, "divisor", error.messages[0])
        values.append(value)
    return values
