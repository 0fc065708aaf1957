"""Storing the certificates of a reference material."""

from django.db import transaction

from budgets.models import Certificate, CertifiedValue, ReferenceMaterial, Series
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal


def find_or_add_material(entered: ReferenceMaterial, by: Actor) -> ReferenceMaterial:
    """A lot is stored once, however many analytes' certified values are entered for it."""
    same_lot = ReferenceMaterial.objects.filter(name=entered.name, lot=entered.lot).exclude(lot="")
    if entered.producer:
        same_lot = same_lot.filter(producer__in=["", entered.producer])
    stored = same_lot.first()
    if stored is None:
        return trail.save(entered, by)
    if entered.expiry and stored.expiry and entered.expiry != stored.expiry:
        message = f"This lot is stored with the expiry {stored.expiry}."
        raise Refusal("expiry", f"{message} Leave the date empty here, or correct it under “Materials”.")
    stored.expiry, stored.producer = stored.expiry or entered.expiry, stored.producer or entered.producer
    return trail.save(stored, by)


@transaction.atomic
def attach(material: ReferenceMaterial, filename: str, content: bytes, by: Actor) -> Certificate:
    """The same file is kept once."""
    same = (
        file for file in material.certificates.filter(filename=filename) if bytes(file.content) == content
    )
    return next(same, None) or trail.save(
        Certificate(material=material, filename=filename, content=content), by
    )


def link(series: Series, certified: CertifiedValue, by: Actor) -> Series:
    """Say that a series holds results on this material, which makes plain readings a control series."""
    series.certified_value = certified
    series.unit = series.results_unit  # a later change of the method's unit must not change the series'
    if series.kind == Series.Kind.READINGS:
        series.kind = Series.Kind.CONTROL
    return trail.save(series, by)
