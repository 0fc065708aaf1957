from budgets.approaches.documents import import_document
from budgets.register.waiting import waiting_for
from budgets.revisions import review, submitting
from budgets.samples.customer_reports import review as report_review
from labmu.accounts.models import Laboratory
from labmu.audit import trail
from labmu.audit.actor import Actor, Channel
from labmu.metrology import parse_document
from tests.support.living import submitted_test_report, zinc_document
from tests.support.revisions import approved, second_person


def urls(user):
    return [task.url for task in waiting_for(user)]


def test_work_waits_for_approvers_and_then_for_its_author(by, pages, make_user):
    budget, signer = import_document(parse_document(zinc_document()), by), second_person()
    approved(budget, by)
    revision, report = submitting.submit(budget, by), submitted_test_report(by)
    both = [revision.get_absolute_url(), report.get_absolute_url()]
    assert [urls(user) for user in (signer.user, by.user, make_user("viewer"))] == [both, [], []]
    review.send_back(revision, signer, "Name the control")
    report_review.send_back(report, signer, "Name the sample")
    assert (urls(signer.user), urls(by.user)) == ([], both)
    assert "returned by signer" in pages.get("/").text
    submitting.submit(budget, by)
    report_review.submit(report, by)
    assert (len(urls(signer.user)), urls(by.user)) == (2, [])


def test_ones_own_work_waits_only_in_a_one_person_laboratory(ph_budget, make_user):
    author = Actor(make_user("approver"), Channel.PAGE)
    revision = submitting.submit(ph_budget, author)
    assert urls(author.user) == []
    trail.save(Laboratory(pk=1, second_person=False), author)
    assert urls(author.user) == [revision.get_absolute_url()]
