import errno

import pytest

from budgets.models import Measurement, Method, Series
from budgets.qc.series.services import save_series
from labmu.audit import chain, trail
from labmu.audit.verification import verify
from labmu.backup import rows, writing
from labmu.backup.checking import checked
from labmu.backup.restoring import restore
from labmu.refusal import Refusal
from tests.backup import archives


@pytest.fixture
def archive(transactional_db, by, tmp_path):
    save_series(Series(name="Made up"), by, [1.25, 2.5])
    writing.back_up(tmp_path / "lab.zip")
    return tmp_path / "lab.zip"


def test_an_archive_is_private_and_names_the_head(archive):
    assert archive.stat().st_mode & 0o777 == 0o600
    assert archives.manifest(archive)["audit_head"] == chain.head()._asdict()
    assert [row["value"] for row in archives.rows(archive, "budgets_measurement")] == [1.25, 2.5]


def test_a_full_disk_leaves_the_earlier_archive(archive, monkeypatch):
    def full(model):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = archive.read_bytes()
    monkeypatch.setattr(rows, "dump", full)
    with pytest.raises(Refusal, match="No space left"):
        writing.back_up(archive)
    assert (list(archive.parent.iterdir()), archive.read_bytes()) == ([archive], before)


def test_damaged_and_newer_archives_are_refused(archive, tmp_path):
    def refusal(path):
        with pytest.raises(Refusal) as caught, checked(path):
            pass
        return str(caught.value)

    other, whole = tmp_path / "other.zip", archive.read_bytes()
    assert "cannot be read" in refusal(other)
    for content in (b"", b"text", whole[:-30], whole[len(whole) // 2 :]):
        other.write_bytes(content)
        assert "not a valid" in refusal(other)
    cut = archives.altered(archive, other, "budgets_measurement", lambda data: data[1:], resealed=False)
    assert "checksum" in refusal(cut)
    assert "tables do not match" in refusal(archives.altered(archive, other, tables=[]))
    assert "999.0.0" in refusal(archives.altered(archive, other, version="999.0.0", format="labmu-backup/9"))
    assert "Upgrade" in refusal(archives.altered(archive, other, migrations=[["budgets", "9999_later"]]))


def test_records_are_replaced_only_when_asked_and_are_kept(archive, by):
    trail.save(Method(name="Newer than the archive"), by)
    with pytest.raises(Refusal, match="--overwrite"):
        restore(archive)
    assert Method.objects.exists()
    restored = restore(archive, overwrite=True)
    assert (restored.verdict.sound, Method.objects.count(), Measurement.objects.count()) == (True, 0, 2)
    assert archives.rows(restored.replaced, "budgets_method")[0]["name"] == "Newer than the archive"


def test_a_restore_that_fails_late_changes_nothing(archive, by, tmp_path):
    orphans = archives.altered(archive, tmp_path / "orphans.zip", "budgets_series", lambda data: b"")
    trail.save(Method(name="Newer than the archive"), by)
    head = chain.head()
    with pytest.raises(Refusal, match="nothing was changed"):
        restore(orphans, overwrite=True)
    assert (chain.head(), Method.objects.count(), verify().problems) == (head, 1, [])


def test_a_forged_result_is_found(archive, tmp_path):
    forged = archives.altered(
        archive,
        tmp_path / "forged.zip",
        "budgets_measurement",
        lambda data: data.replace(b",1.25,", b",1.5,"),
    )
    assert [p["code"] for p in restore(forged, overwrite=True).verdict.problems] == ["record-differs"]
