"""The folder in which an installation keeps its own files."""

import os
import secrets
import tempfile
from pathlib import Path

import platformdirs


def home_folder() -> Path:
    folder = Path(os.environ.get("LABMU_HOME") or platformdirs.user_data_dir("labmu", appauthor=False))
    folder = folder.expanduser().absolute()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key() -> str:
    """The key from the environment, or this installation's own, made on first use."""
    if key := os.environ.get("LABMU_SECRET_KEY"):
        return key
    path = home_folder() / "secret-key"
    if not path.exists():
        _write_once(path, secrets.token_urlsafe(50))
    return path.read_text(encoding="ascii").strip()


def _write_once(path: Path, text: str) -> None:
    """Write the file atomically, unless it exists.

    If two processes start together, the first one's file stays.
    """
    descriptor, draft = tempfile.mkstemp(dir=path.parent)
    with open(descriptor, "w", encoding="ascii") as file:
        file.write(text)
    try:
        os.link(draft, path)
    except FileExistsError:
        pass
    except OSError:  # a file system without hard links
        os.replace(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)
