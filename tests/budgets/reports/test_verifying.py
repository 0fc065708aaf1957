import io
import json
from dataclasses import replace
from datetime import UTC, date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader, PdfWriter

from budgets.approaches.reporting_table import reporting_of
from budgets.library import example
from budgets.rendering.imprint import Approval, Imprint, Reason
from budgets.reports import report
from budgets.reports.report import render_report
from budgets.reports.verifying.verification import Limits, verify
from labmu import __version__
from labmu.cli import main
from labmu.metrology import evaluate, parse_document, parse_result
from labmu.refusal import Refusal
from tests.documents import ph_document

NOW = datetime(2026, 3, 4, 5, 6, tzinfo=UTC)
APPROVAL = Approval(
    2, "approver", NOW, date(2026, 3, 5), date(2027, 3, 5), True, ("MU-0007-1",), "New buffers."
)
DRAFT = Imprint("Example laboratory", "", "", "analyst", NOW, "MU-0007-2")
APPROVED = replace(DRAFT, approval=APPROVAL)
OLD = replace(APPROVED, software_version="0.0.1")
PH = parse_document(ph_document(monte_carlo={"trials": 50_000, "seed": 1}))
TOP_DOWN = example("ammonium").document


@pytest.fixture(scope="module")
def pdf():
    return render_report(PH, evaluate(PH), APPROVED)


def rewritten(pdf, change=lambda files: None, pages=slice(None)):
    reader, writer, out = PdfReader(io.BytesIO(pdf)), PdfWriter(), io.BytesIO()
    files = {name: contents[0] for name, contents in reader.attachments.items()}
    change(files)
    for page in reader.pages[pages]:
        writer.add_page(page)
    for name, content in files.items():
        writer.add_attachment(name, content)
    writer.write(out)
    return out.getvalue()


def fields(pdf):
    return {difference.field for difference in verify(pdf).differences}


def test_an_approved_report_says_who_signed_what():
    reasons = {"few-trials": (Reason("Enough for a check.", "manager"),)}
    imprint = replace(DRAFT, approval=replace(APPROVAL, justifications=reasons))
    reader = PdfReader(io.BytesIO(render_report(PH, evaluate(PH), imprint)))
    pages = [" ".join(page.extract_text().split()) for page in reader.pages]
    assert all("MU-0007-2 · Revision 2" in page and "DRAFT" not in page for page in pages)
    for words in ("approver", "2026-03-05", "Next review 2027-03-05", "MU-0007-1", "The author approved"):
        assert words in pages[0]
    for words in ("Justification by manager Enough for a check.", "New buffers.", "For customers"):
        assert words in " ".join(pages)


def test_customers_are_told_only_of_what_the_budget_has():
    document = example("recovery").document
    words = reporting_of(document).for_customers(document, evaluate(document))
    assert "recovery experiments" in words
    assert "proficiency" not in words
    assert "Monte Carlo" not in reporting_of(PH).for_customers(PH, evaluate(PH, simulate=False))


@pytest.mark.parametrize("document", [PH, TOP_DOWN], ids=["model", "top-down"])
def test_drafts_verify_whatever_the_script(document):
    document = document.model_copy(update={"title": "水 1.5 مياه 2.5 पानी น้ำ 😀\x07"})
    if document.approach == "top-down":
        document = document.model_copy(update={"unit": "ملغ/لتر"})
    assert verify(render_report(document, evaluate(document), DRAFT)).differences == []


def test_the_command_exits_0_1_and_2(pdf, tmp_path, capsys):
    def edit(files):
        result = json.loads(files["result.json"])
        result["outputs"][0]["monte_carlo"]["mean"] += 1e-6
        files["result.json"] = json.dumps(result).encode()

    file, printed = tmp_path / "report.pdf", []
    for code, content in enumerate([pdf, rewritten(pdf, edit), b"text"]):
        file.write_bytes(content)
        assert main(["verify", str(file), "--json"]) == code
        printed.append(json.loads(capsys.readouterr().out))
    assert printed[0]["agrees"]
    assert [d["field"] for d in printed[1]["differences"]] == ["fingerprint", "outputs.0.monte_carlo.mean"]
    assert printed[2]["errors"][0]["field"] == "file"


def test_consistent_attachments_of_another_budget_do_not_fit_the_pages(pdf):
    other = parse_document(ph_document(coverage={"k": 3}))
    theirs = PdfReader(io.BytesIO(render_report(other, evaluate(other), APPROVED))).attachments
    assert fields(rewritten(pdf, lambda files: files.update({n: c[0] for n, c in theirs.items()}))) == {
        "pages"
    }


@pytest.mark.parametrize(("kind", "imprint"), [("statement", OLD), ("table", APPROVED)])
def test_an_edited_headline_or_table_is_found(monkeypatch, kind, imprint):
    def edited(*arguments, honest=report.report_blocks):
        content = honest(*arguments)
        block = next(block for block in content if block["kind"] == kind)
        block.update(json.loads(json.dumps(block).replace(".024", ".124")))
        return content

    monkeypatch.setattr(report, "report_blocks", edited)
    assert fields(render_report(PH, evaluate(PH), imprint)) == {"pages"}


def test_a_missing_page_is_found(pdf):
    assert fields(rewritten(pdf)) == set()
    assert fields(rewritten(pdf, pages=slice(-1))) == {"pages"}


@pytest.mark.parametrize(
    "content", [b"{}", b'{"outputs": [{"u": NaN}]}', b'{"outputs": 1' + b"0" * 400 + b"}"]
)
def test_a_misshapen_result_is_a_difference(pdf, content):
    assert "fingerprint" in fields(rewritten(pdf, lambda files: files.update({"result.json": content})))


def test_another_version_agrees_within_the_scatter_and_not_beyond():
    result = evaluate(parse_document(ph_document(monte_carlo={"trials": 50_000, "seed": 77}))).as_json()
    simulated = result["outputs"][0]["monte_carlo"]
    simulated["seed"], result["findings"][0]["message"] = 1, "Other words."
    assert fields(render_report(PH, parse_result(result), OLD)) == set()
    simulated["mean"] += simulated["u"] / 5  # 45 times its standard error
    verdict = verify(render_report(PH, parse_result(result), OLD))
    assert [d.field for d in verdict.differences] == ["outputs.0.monte_carlo.mean"]
    assert "0.0.1" in verdict.summary
    assert __version__ in verdict.summary


@pytest.mark.parametrize("limits", [Limits(simulated_values=49_999), Limits(seconds=0)])
def test_too_much_work_points_to_the_command(pdf, limits):
    with pytest.raises(Refusal, match="labmu verify"):
        verify(pdf, limits)


def test_what_is_no_report_is_refused(pdf):
    locked, writer = io.BytesIO(), PdfWriter(clone_from=io.BytesIO(pdf))
    writer.encrypt("made up", algorithm="RC4-128")
    writer.write(locked)
    for content, words in [
        (locked.getvalue(), "encrypted"),
        (pdf[: len(pdf) // 2], "damaged"),
        (rewritten(pdf, dict.clear), "no budget.json"),
        (rewritten(pdf, lambda files: files.update({"control.json": b"[" * 10**5})), "control.json"),
    ]:
        with pytest.raises(Refusal, match=words):
            verify(content)


def test_an_attachment_that_unpacks_without_end_is_refused():
    writer, out = PdfWriter(), io.BytesIO()
    stream = writer.add_attachment("budget.json", bytes(80_000_000)).pdf_object["/EF"]["/F"]
    packed = stream.flate_encode(level=1)
    stream.set_data(packed._data)
    stream.update(packed)
    writer.write(out)
    with pytest.raises(Refusal, match="unpacks"):
        verify(out.getvalue())


@given(st.binary(max_size=200))
def test_any_bytes_are_refused(content):
    with pytest.raises(Refusal):
        verify(b"%PDF-1.7\n" + content)


def test_a_report_from_before_the_sentence_on_few_degrees_of_freedom_verifies(monkeypatch):
    document = example("three-materials").document
    with monkeypatch.context() as earlier:
        earlier.setattr(
            "budgets.rendering.figures.supported_probability", lambda _, output: output.probability
        )
        pdf = render_report(document, evaluate(document), OLD)
    assert not verify(pdf).differences
