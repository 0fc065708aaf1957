"""The daily message, through a mail server of the test's own."""

import datetime
import email
import email.policy
import socketserver
import threading

import pytest
from django.utils import timezone

from budgets.revisions import submitting
from labmu import environment
from labmu.accounts.models import User
from labmu.refusal import Refusal
from simulations.mail import send_what_is_due
from tests.support.revisions import run_jobs


class Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"421 Down\r\n" if self.server.fault == "down" else b"220 Ready\r\n")
        for line in self.rfile if self.server.fault != "down" else ():
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 Go on\r\n")
                text = b"".join(iter(self.rfile.readline, b".\r\n"))
                if self.server.fault == "full":
                    self.wfile.write(b"452 Full\r\n")
                    continue
                self.server.messages.append(email.message_from_bytes(text, policy=email.policy.default))
            if line.upper().startswith(b"QUIT"):
                return  # without a goodbye
            self.wfile.write(b"250 OK\r\n")


@pytest.fixture
def post_office(settings, monkeypatch):
    with socketserver.TCPServer(("127.0.0.1", 0), Conversation) as server:
        server.messages, server.fault = [], ""
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setenv("LABMU_SMTP_URL", f"smtp://127.0.0.1:{server.server_address[1]}")
        settings.MAIL_SERVER, settings.MAIL_FROM = environment.mail_server(), "labmu@example.org"
        settings.PUBLIC_ORIGIN = "https://labmu.example.org"
        yield server
        server.shutdown()


@pytest.fixture
def revision(ph_budget, by, make_user):
    make_user("approver", "boss")
    for user in User.objects.all():
        User.objects.filter(pk=user.pk).update(email=f"{user.username}@example.org")
    submitted = submitting.submit(ph_budget, by)
    run_jobs()
    return submitted


def at(hour, days_later=0):
    return timezone.localtime().replace(hour=hour) + datetime.timedelta(days_later)


def test_only_the_person_for_whom_something_waits_is_told_once_a_day(post_office, revision):
    for moment, count in ((at(6), 0), (at(7), 1), (at(9), 1), (at(7, 1), 2)):
        send_what_is_due(moment)
        assert len(post_office.messages) == count
    message = post_office.messages[0]
    assert message["To"] == "boss@example.org"
    assert f"https://labmu.example.org{revision.get_absolute_url()}" in message.get_content()


@pytest.mark.parametrize("fault", ["down", "full"])
def test_a_failing_server_loses_and_doubles_nothing(post_office, revision, fault):
    for post_office.fault, count in ((fault, 0), ("", 1), ("", 1)):
        send_what_is_due(at(8))
        assert len(post_office.messages) == count


def test_a_password_needs_tls_and_is_never_repeated_in_a_refusal(monkeypatch):
    monkeypatch.setenv("LABMU_SMTP_URL", "smtp://lab:p%40ss@mail.example.org")
    assert environment.mail_server().items() >= {"password": "p@ss", "port": 587, "use_tls": True}.items()
    monkeypatch.setenv("LABMU_SMTP_URL", "http://lab:secret@mail.example.org")
    with pytest.raises(Refusal) as refused:
        environment.mail_server()
    assert "secret" not in str(refused.value)
