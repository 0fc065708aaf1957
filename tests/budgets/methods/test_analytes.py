import re

import pytest

from budgets.models import Measurement, Method, MethodChange
from labmu.audit import trail
from tests.support.analytes import certificates, long_export
from tests.support.forms import form_at, form_in, submit


def previewed(pages, url, export, **changes):
    url = pages.post(url, {"text": export})["Location"]
    fields = form_at(pages, url) | changes
    if changes:
        fields |= {name: "certified-control" for name in fields if name.startswith("type-")}
    page = pages.post(url, fields)
    return url, form_in(page.text, url) | {"confirm": page.context["form"].digest()}, page.text


def test_the_set_up_is_offered_again_and_only_what_was_previewed_is_stored(pages):
    start = "/methods/analytes/set-up/"
    first = {"name": "Made up", "code": "ICP", "certificates": certificates(["Pb"])}
    url, fields, _ = previewed(pages, start, long_export(["Pb"]), **first)
    pages.post(url, fields | {"range-0-basis": "absolute"})
    assert not Method.objects.exists()
    pages.post(url, fields)
    method = Method.objects.get()

    url, fields, text = previewed(pages, f"{start}?method={method.pk}", long_export(["Pb", "Cd"], 31))
    assert "1 new budget and 32 new results, 30 already there" in text
    pages.post(url, fields)
    assert Measurement.objects.count() == 62
    assert "All 2 analytes" in pages.get(method.get_absolute_url()).text


@pytest.mark.parametrize(
    ("name", "analyte", "shown"),
    [
        ("Metals in water", "Al", "Metals in water: Al"),
        ("Metals in water", "In", "Metals in water: In"),
        ("Lead and zinc in soil", "Lead", "Lead and zinc in soil: Lead"),
        ("Lead in soil", "lead", "Lead in soil"),
    ],
)
def test_no_two_analytes_of_a_method_read_alike(name, analyte, shown):
    assert str(Method(name=name, analyte=analyte)) == shown


@pytest.mark.parametrize(("extent", "left"), [("table", 30), ("series", 61)])
def test_a_wrong_export_is_undone_in_all_its_series_and_earlier_ones_stay(pages, extent, left):
    start = "/methods/analytes/set-up/"
    first = {"name": "Made up", "code": "ICP", "certificates": certificates(["Pb"])}
    pages.post(*previewed(pages, start, long_export(["Pb"]), **first)[:2])
    again = f"{start}?method={Method.objects.get().pk}"
    stored = pages.post(*previewed(pages, again, long_export(["Pb", "Cd"], 31))[:2], follow=True)
    undo = re.findall(r'href="([^"]+)">Undo this import', stored.text)[-1]
    submit(pages, undo, {"extent": extent, "correction_reason": "Wrong file"})
    assert Measurement.objects.count() == left


@pytest.mark.parametrize(("ticked", "changed"), [("on", ["Cd", "Pb"]), ("", ["Pb"])])
def test_a_new_instrument_is_recorded_for_every_analyte(pages, by, ticked, changed):
    lead, _ = (trail.save(Method(name="Metals", analyte=analyte), by) for analyte in ("Pb", "Cd"))
    trail.save(Method(name="Mercury", analyte="Hg"), by)
    said = {"kind": "instrument", "description": "New ICP-MS", "all_analytes": ticked}
    submit(pages, f"/methods/{lead.pk}/changes/new/", said)
    assert sorted(change.method.analyte for change in MethodChange.objects.all()) == changed


@pytest.mark.parametrize(("control", "warned"), [("QC", False), ("QC-7", True)])
def test_an_ordinary_import_says_when_it_would_miss_the_analytes_series(pages, control, warned):
    first = {"name": "Made up", "code": "ICP", "certificates": certificates(["Pb"])}
    pages.post(*previewed(pages, "/methods/analytes/set-up/", long_export(["Pb"]), **first)[:2])
    table = f"Date\tControl\tMethod\tAnalyte\tResult\n2025-03-01\t{control}\tICP\tPb\t10.1"
    preview = pages.post("/series/import/", {"text": table}, follow=True).text
    assert "1 new result" in preview
    assert ("has “Pb, QC (ICP)” already" in preview) == warned
