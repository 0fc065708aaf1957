import pytest

from budgets.demo import prepare_demo
from budgets.models import Method, Revision
from budgets.models.customer_report import CustomerReport
from budgets.search.services import FEW, KINDS
from labmu.audit import trail
from tests.api.calls import answer, refused


def found(client, text, **more):
    response = client.get("/api/v1/search/", {"q": text, **more})
    assert response.status_code == 200, response.content
    return {group["kind"]: group for group in response.json()["groups"]}


def test_every_kind_is_found_and_leads_to_its_page(pages, django_assert_max_num_queries):
    prepare_demo()
    revision = Revision.objects.get(method__code="TP")
    wanted = {
        "methods": ("chromatography NITRATE", "Nitrate by ion chromatography"),
        "budgets": ("copper drinking", "Copper in drinking water"),
        "revisions": (revision.reference.lower(), revision.reference),
        "series": ("control copper", "Control sample in Copper"),
        "materials": ("TP-07", "phosphorus"),
        "pt-rounds": ("water pt", "Made-up water PT"),
        "specifications": ("nitrate", "Nitrate in drinking water"),
        "test-reports": (f"TR-{CustomerReport.objects.earliest('pk').pk}", "Made-up Waterworks"),
        "samples": ("w-1042", "W-1042"),
        "measurements": ("QC-TP-35", "QC-TP-35"),
        "pt-results": ("B", "B"),
        "examples": ("end gauge", "end gauge"),
    }
    assert set(wanted) == set(KINDS)
    for kind, (text, title) in wanted.items():
        hit = found(pages, text)[kind]["hits"][0]
        assert title in hit["title"]
        assert pages.get(hit["url"]).status_code == 200
    assert list(found(pages, "LIMS-7731")) == ["test-reports"]
    assert list(found(pages, f"Report {revision.reference}")) == ["revisions"]
    assert "21.07" in found(pages, "eluent")["measurements"]["hits"][0]["detail"]
    assert pages.get("/search/", {"q": revision.reference}).url == revision.get_absolute_url()
    assert found(pages, f"MU-{revision.budget_id}-2") == {}
    with django_assert_max_num_queries(len(KINDS) + 4):
        assert "Show more" in pages.get("/search/?q=a").text
    assert answer(pages, "GET", "search/?q=a")["groups"]


def test_one_kind_shows_more(pages, by):
    for n in range(FEW + 1):
        trail.save(Method(name=f"Zinc <b>{n}</b>"), by)
    few, many = found(pages, "zinc")["methods"], found(pages, "zinc", kind="methods")["methods"]
    assert (len(few["hits"]), few["more"], len(many["hits"]), many["more"]) == (FEW, True, FEW + 1, False)
    assert f"Zinc &lt;b&gt;{FEW}" in pages.get("/search/?q=zinc&kind=methods").text
    assert refused(pages, "GET", "search/?q=zinc&kind=people") == ["kind"]


@pytest.mark.parametrize(
    "text", ["", " ", "\0", "%%", "z_nc", "MU-" + "9" * 30, "TR-٣", pytest.param("x" * 60_000, id="long")]
)
def test_odd_words_find_nothing(pages, by, text):
    trail.save(Method(name="Zinc"), by)
    response = pages.get("/search/", {"q": text})
    assert response.context["groups"] == []
