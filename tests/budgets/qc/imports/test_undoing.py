"""Taking back an import. All data are made up."""

from django.urls import reverse

from budgets.models import Measurement, Series, SeriesImport
from budgets.qc.imports.guessing import guess_mapping
from budgets.qc.imports.plan import Choices
from budgets.qc.imports.results import import_results, undo_import
from labmu.audit import reasons, trail, verification
from labmu.refusal import Refusal
from labmu.tables import read_table
from tests.api.calls import call, refused
from tests.support.analytes import long_export, results
from tests.support.forms import form_at


def imported(text, series, by):
    table = read_table(text)
    plan = import_results(table, guess_mapping(table, series.kind), Choices(series.kind, series), by, "a.csv")
    return plan.series[0].record


def test_undoing_spares_later_results_that_have_the_same_ids_in_another_table(by):
    series = trail.save(Series(name="Lead", kind="proficiency"), by)
    wrong = imported("Result\tAssigned value\n3.2\t3.1\n", series, by)
    trail.delete_parts(wrong.results, by, "Wrong kind")
    series.kind = "control"
    trail.save(series, by, "Wrong kind")
    trail.create_parts([Measurement(pk=wrong.first_result, series=series, value=1.5)], by)
    with reasons.because("Wrong kind"):
        assert undo_import(wrong, by) == 0
    assert series.measurements.get().value == 1.5
    assert verification.verify().sound


def export(days, by):
    """Into a series for each analyte, and always from a file of the same name."""
    table = read_table(long_export(["Pb", "Cd"], days))
    return import_results(table, guess_mapping(table, "control"), Choices("control"), by, "a.csv").record


def test_undoing_an_export_spares_a_namesake_and_what_was_added_or_corrected_since(pages, by):
    export(2, by)
    wrong = export(5, by)
    export(6, by)
    corrected = wrong.results.first()
    corrected.value = 7.5
    trail.save(corrected, by, "Typing error")
    trail.save(Measurement(series=wrong.series, value=8.5), by)
    url = reverse("series-import-undo", args=[wrong.pk])
    assert "will stay: 1 in" in pages.get(url).text
    fields = form_at(pages, url) | {"correction_reason": "Wrong file"}
    assert [pages.post(url, fields).status_code for _ in range(2)] == [302, 404]
    for series, analyte in zip(Series.objects.order_by("pk"), ("Pb", "Cd"), strict=True):
        first, second, *_, sixth = results(analyte, 6)
        assert series.values() == (
            [first, second, 7.5, sixth, 8.5] if analyte == "Pb" else [first, second, sixth]
        )
    assert verification.verify().sound


def test_an_export_is_undone_wholly_or_not_at_all_and_never_by_a_viewer(pages, by, make_user, monkeypatch):
    wrong = export(2, by)
    route, delete = f"series-imports/{wrong.pk}/?extent=table", trail.delete

    def refuse_the_last(record, by):
        if SeriesImport.objects.count() == 1:
            raise Refusal("", "Made up.")
        delete(record, by)

    assert refused(pages, "DELETE", route) == ["reason"]
    assert refused(pages, "DELETE", f"{route}s&reason=Wrong") == ["extent"]
    route += "&reason=Wrong"
    with monkeypatch.context() as patch:
        patch.setattr(trail, "delete", refuse_the_last)
        refused(pages, "DELETE", route)
    pages.force_login(make_user("viewer"))
    refused(pages, "DELETE", route, status=403)
    assert pages.post(reverse("series-import-undo", args=[wrong.pk])).status_code == 403
    assert Measurement.objects.count() == 4
    pages.force_login(by.user)
    assert [call(pages, "DELETE", route).status_code for _ in range(2)] == [204, 404]
    assert not Measurement.objects.exists()
