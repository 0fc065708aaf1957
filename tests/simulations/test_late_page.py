from budgets.approaches.table import APPROACHES
from budgets.jobs import Kind
from budgets.revisions.submitting import request_work
from tests.support.revisions import run_jobs


def test_a_job_that_ends_while_its_page_is_made_still_refreshes_it(pages, ph_budget, by, monkeypatch):
    job = request_work(ph_budget, Kind.REPORT, by)
    context = APPROACHES["model"].page
    monkeypatch.setattr(APPROACHES["model"], "page", lambda *arguments: (run_jobs(), context(*arguments))[1])
    late, next_one = (pages.get(ph_budget.get_absolute_url()).text for _ in range(2))
    assert "Download report" not in late
    assert f'id="job-{job}" hx-get' in late
    assert "Download report" in next_one
    assert f'id="job-{job}"' not in next_one
