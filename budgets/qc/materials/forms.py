"""The forms for reference materials and their certified values."""

import math
import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.text import capfirst

from budgets.models import CertifiedValue, HeldUpload, ReferenceMaterial, Series
from budgets.models.material import LARGEST_CERTIFICATE, TOO_LARGE
from budgets.qc.imports.held import held_by, hold
from budgets.qc.materials.services import attach, find_or_add_material, link
from budgets.qc.mix_ups import far_from_certified
from budgets.qc.summary import as_certified
from labmu.accounts.models import User
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.decimals import shift_point
from labmu.metrology.unit_spelling import places_between, units_differ
from labmu.web.forms import NumberField, RecordForm, digest
from labmu.web.ids import read_id

FIGURES = ("value", "plus_minus", "divisor")


class PrintedNumber(NumberField):
    """A number with what a certificate prints before it, such as “±” or “k =”."""

    def __init__(self, before: str, field: str) -> None:
        described: Any = CertifiedValue._meta.get_field(field)
        super().__init__(label=capfirst(described.verbose_name), help_text=described.help_text)
        self.before = before

    def to_python(self, value: Any) -> float | None:
        return super().to_python(re.sub(rf"^\s*(?:{self.before})", "", str(value or "")))


class CertifiedValueChoice(forms.ModelChoiceField):
    def __init__(self, **options: Any) -> None:
        values = CertifiedValue.objects.select_related("material").order_by("material", "analyte", "id")
        super().__init__(values, required=False, **options)

    def label_from_instance(self, certified: Any) -> str:
        return f"{certified}: {as_certified(certified)}" + (
            " (expired)" if certified.material.is_expired else ""
        )


class CertifiedValueForm(RecordForm):
    plus_minus = PrintedNumber(r"(U\s*=\s*)?(±|\+/?[-−])?", "plus_minus")
    divisor = PrintedNumber(r"[kK]\s*=", "divisor")

    class Meta(RecordForm.Meta):
        model = CertifiedValue
        fields = ["analyte", "unit", *FIGURES]

    def store(self, by: Actor) -> ReferenceMaterial:
        return trail.save(self.instance, by).material


class MaterialForm(RecordForm):
    FIELD_FOR = {"content": "file", "filename": "file"}

    file = forms.FileField(
        label="Certificate file", required=False, help_text="Optional. A PDF or a scan, up to 20 MB."
    )

    class Meta(RecordForm.Meta):
        model = ReferenceMaterial
        fields = ["name", "producer", "lot", "expiry"]

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean_file(self) -> Any:
        file = self.cleaned_data["file"]
        if file and file.size > LARGEST_CERTIFICATE:  # before it is read into memory
            raise forms.ValidationError(TOO_LARGE)
        return file

    def store(self, by: Actor) -> Any:
        return self.with_file(trail.save(self.instance, by), by)

    def with_file(self, material: ReferenceMaterial, by: Actor) -> ReferenceMaterial:
        if file := self.cleaned_data["file"]:
            attach(material, file.name, file.read(), by)
        elif kept := self.kept_file:
            attach(material, kept.filename, bytes(kept.content), by)
        held_by(self.user, HeldUpload.State.ATTACHED).filter(pk=self._kept_id()).delete()
        return material

    @cached_property
    def kept_file(self) -> HeldUpload | None:
        """A browser forgets the file when a form comes back, so the server holds it."""
        if file := self.is_bound and self.cleaned_data.get("file"):
            file.seek(0)
            return hold(self.user, file.name, file.read(), HeldUpload.State.ATTACHED)
        return held_by(self.user, HeldUpload.State.ATTACHED).filter(pk=self._kept_id()).first()

    def _kept_id(self) -> int:
        return read_id(self.data.get("kept", "")) or 0

    def clean(self) -> None:
        if self._kept_id() and not self.cleaned_data.get("file") and not self.kept_file:
            self.add_error("file", "The file that you chose before is no longer held. Choose it again.")


class CertificateForm(MaterialForm):
    """A material with its first certified value. For a series, a stored value may be chosen instead."""

    stored = CertifiedValueChoice(label="Use a stored certificate", empty_label="No, enter a new one below")

    def __init__(self, *args: Any, series: Series | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.series, self.conversion = series, ""
        self.doubts: list[str] = []
        self.fields.update(CertifiedValueForm().fields)
        if series:
            self.initial = {**self.initial, **_known_of(series)}
        if not (series and CertifiedValue.objects.exists()):
            del self.fields["stored"]
        elif self.data.get("stored"):
            for name in ("name", *FIGURES):
                self.fields[name].required = False

    def clean(self) -> None:
        super().clean()
        entered = self.cleaned_data
        typed = [name for name in ("name", "lot", "expiry", *FIGURES) if entered.get(name) not in (None, "")]
        if entered.get("stored") and any(entered[name] != self.initial.get(name) for name in typed):
            self.add_error(
                "stored", "You chose a stored certificate and entered a new one. Keep one of them."
            )
        if self.errors:
            return
        self.certified: CertifiedValue = entered.get("stored") or self._in_the_series_unit()
        self.doubts = [*self._other_values(), *self._other_level()]
        if self.doubts and self.data.get("checked") != self.doubts_digest():
            raise forms.ValidationError("Nothing is saved yet. Look at the warning below.")

    def doubts_digest(self) -> str:
        return digest(self.doubts)

    def _in_the_series_unit(self) -> CertifiedValue:
        certified = CertifiedValue(
            **{name: self.cleaned_data[name] for name in CertifiedValueForm.Meta.fields}
        )
        unit, printed = self.series.results_unit if self.series else "", as_certified(certified)
        if (
            units_differ(unit, certified.unit)
            and (places := places_between(certified.unit, unit)) is not None
        ):
            value, size = (shift_point(x, places) for x in (certified.value, certified.plus_minus))
            if math.isfinite(value) and math.isfinite(size):
                certified.value, certified.plus_minus, certified.unit = value, size, unit
                self.conversion = f"The certificate’s {printed} is stored as {as_certified(certified)}."
        return certified

    def _other_values(self) -> Iterator[str]:
        new, entered = self.certified, self.cleaned_data
        if new.pk:
            return
        same_lot = CertifiedValue.objects.filter(
            material__name__iexact=entered["name"],
            material__lot__iexact=entered["lot"],
            analyte__iexact=new.analyte,
        )
        for known in same_lot.select_related("material"):
            if any(getattr(known, name) != getattr(new, name) for name in FIGURES):
                yield format_html(
                    '<a href="{}" target="_blank">{}</a> is already stored, with {}.',
                    known.get_absolute_url(),
                    known,
                    as_certified(known),
                )

    def _other_level(self) -> Iterator[str]:
        series, certified = self.series, self.certified
        if not series or units_differ(series.results_unit, certified.unit):
            return
        if doubt := far_from_certified(series.stored_values(), certified.value, series.results_unit):
            yield f"{doubt} Check the unit, and the form in which it is stated, such as N or NO₃."

    def store(self, by: Actor) -> ReferenceMaterial | Series:
        certified = self.certified if self.certified.pk else self._new_value(by)
        self.with_file(certified.material, by)
        return link(self.series, certified, by) if self.series else certified.material

    def _new_value(self, by: Actor) -> CertifiedValue:
        material = find_or_add_material(self.instance, by)
        entered = {name: getattr(self.certified, name) for name in CertifiedValueForm.Meta.fields}
        same = material.certified_values.filter(**entered).first()
        return same or trail.save(CertifiedValue(material=material, **entered), by, self.conversion)


def _known_of(series: Series) -> dict[str, str]:
    """From its method, and from the rows that were imported last."""
    last, measurand = series.imports.first(), series.method.analyte if series.method else ""
    analyte, name = (last.analyte, last.control) if last else ("", "")
    return {"name": name, "analyte": analyte or measurand, "unit": series.results_unit}
