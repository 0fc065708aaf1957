"""Long and tall tables of every report, judged by where their text stands. All data are made up."""

import datetime
import io
import re
import zipfile

import pytest
from django.utils import timezone
from pypdf import PdfReader

from budgets.models import Measurement, Revision
from tests.api.calls import answer, call
from tests.support.revisions import run_jobs

MM = 72 / 25.4
MARK = re.compile(r"Q\d{4}")
SHAPES = {"long": (45, 1), "tall": (3, 24)}  # the number of rows, and of marks in each one's name


def marks(first, count):
    return " ".join(f"Q{first + n:04}" for n in range(count))


def assert_all_is_printed(pdf, *texts):
    """Each mark stands between the margins, and no two pieces of text start at the same place."""
    found = set()
    for page in PdfReader(io.BytesIO(pdf)).pages:
        pieces = []

        def note(text, matrix, text_matrix, *_, pieces=pieces):
            if MARK.search(text):
                x, y = (
                    matrix[4 + i] + text_matrix[4] * matrix[i] + text_matrix[5] * matrix[2 + i]
                    for i in (0, 1)
                )
                pieces.append((round(x), round(y), text))

        page.extract_text(visitor_text=note)
        body = [(x, y, text) for x, y, text in pieces if not 0 < page.mediabox.height - y < 25 * MM]
        for x, y, text in body:
            assert 21 * MM < x < page.mediabox.width - 22 * MM, text
            assert 23 * MM < y < page.mediabox.height, text
            found.update(MARK.findall(text))
        assert len({piece[:2] for piece in body}) == len(body)
    assert found >= set(MARK.findall(" ".join(texts)))


@pytest.mark.parametrize("shape", SHAPES)
def test_the_summary_the_register_and_a_test_report(lab, shape):
    count, size = SHAPES[shape]
    names = [marks(n * size, size) for n in range(count)]
    rows = [
        f"2025-01-0{day},{control},{name},{level * (1 + day % 3 / 50)},mg/L"
        for name in names
        for control, level in (("Low", 1), ("High", 50))
        for day in range(1, 5)
    ]
    export = "\n".join(["Date,Sample type,Analyte,Result,Unit", *rows])
    lab.export(export, name="Many", sample_types={"Low": "control", "High": "control"})
    assert_all_is_printed(call(lab.analyst, "GET", f"{lab.route}analytes/pdf/").content, *names)
    lab.approve_all()
    for route in (f"{lab.route}analytes/pdf/", "register/pdf/"):
        assert_all_is_printed(call(lab.analyst, "GET", route).content, *names)

    tested = {"tested_on": str(timezone.localdate())}
    descriptions = [marks(1000 + n * 3 * size, 3 * size)[:299] for n in range(count)]
    results = [
        {"sample": f"S{n}", "description": text, "method": "Many", "analyte": name, "value": 5} | tested
        for n, (name, text) in enumerate(zip(names, descriptions, strict=True))
    ]
    body = {"customer": "Made up", "contact": "Nowhere", "results": results}
    report = answer(lab.analyst, "POST", "test-reports/", body, 201)["id"]
    assert_all_is_printed(
        call(lab.analyst, "GET", f"test-reports/{report}/preview/").content, *names, *descriptions
    )


def test_a_budgets_report_and_the_audit_packs_summary(lab):
    days = [datetime.date(2025, 1, 1) + datetime.timedelta(n) for n in range(150)]
    rows = [f"{day},Q{n:04},QC,Na,{10 + n % 7 / 10}" for n, day in enumerate(days)]
    lab.export(
        "\n".join(["Date,Sample ID,Sample type,Analyte,Result", *rows]),
        name="One",
        sample_types={"QC": "control"},
    )
    taller_than_a_page, change = marks(1000, 1600), marks(3000, 330)
    route = f"measurements/{Measurement.objects.first().pk}/"
    answer(lab.analyst, "PATCH", route, {"exclusion_reason": taller_than_a_page})
    lab.approve_all()
    run_jobs()
    revision = Revision.objects.get()
    assert_all_is_printed(bytes(revision.report.pdf), marks(0, 150), taller_than_a_page)

    for _ in range(3):
        body = {"method": revision.method_id, "kind": "other", "date": "2025-06-01", "description": change}
        answer(lab.analyst, "POST", "method-changes/", body, 201)
    pack = zipfile.ZipFile(io.BytesIO(call(lab.analyst, "GET", "audit-pack/").getvalue()))
    assert_all_is_printed(
        pack.read(next(name for name in pack.namelist() if "summary" in name.lower())), change
    )
