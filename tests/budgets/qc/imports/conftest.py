import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from budgets.models import Series


@pytest.fixture
def send(pages):
    """Posts a table to a route of the API, and gives the answer's JSON."""

    def post(table, route="series/import/", filename="qc.csv", **keys):
        if route == "series/import/" and "series" not in keys and "profile" not in keys:
            keys.setdefault("kind", "control")
        body = {key: value if isinstance(value, str) else json.dumps(value) for key, value in keys.items()}
        file = SimpleUploadedFile(filename, table.encode() if isinstance(table, str) else table)
        return pages.post(f"/api/v1/{route}", body | {"file": file}).json()

    return post


@pytest.fixture
def stored(db):
    return lambda: {series.name: series.values() for series in Series.objects.all()}
