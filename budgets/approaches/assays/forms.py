"""The two kinds of panel that a biological test has: its set-up, and a table of data."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction

from budgets.approaches.assays import reading
from budgets.approaches.assays.definition import Assay, Data, DataTable
from budgets.models import Budget
from budgets.qc.pasting import ReadingForm, table_field
from budgets.qc.rows import replace_rows
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal
from labmu.tables import MAX_BYTES
from labmu.web.forms import PerCentField, RecordForm


@transaction.atomic
def set_rows(budget: Budget, table: DataTable, rows: Sequence[Data], by: Actor) -> None:
    """Make a test's table read like these rows."""
    trail.lock()
    wanted = [table.model.from_part(budget, row) for row in rows]
    for position, row in enumerate(wanted):
        try:
            row.clean_fields(exclude=["budget"])
            row.clean()
        except ValidationError as error:
            name, messages = next(iter(getattr(error, "message_dict", {"": error.messages}).items()))
            about = next((f", {f.verbose_name}" for f in row.data_fields() if f.name == name), "")
            raise Refusal(
                f"{table.key}.{position}.{name}".rstrip("."), f"Data row {position + 1}{about}: {messages[0]}"
            ) from None
    replace_rows(list(table.rows(budget)), wanted, [field.name for field in table.model.data_fields()], by)


def setup_form(data: Any, assay: Assay, budget: Budget) -> forms.ModelForm:
    form_class = forms.modelform_factory(
        assay.setup,
        form=RecordForm,
        fields=[field.name for field in assay.setup.data_fields()],
        field_classes=dict.fromkeys(assay.per_cent, PerCentField),
    )
    return form_class(data, instance=assay.setup_of(budget), prefix="setup")


class TableForm(ReadingForm):
    text = table_field("Paste from Excel", "", required=False, rows=10)
    file = forms.FileField(label="Or upload a file", required=False, help_text="CSV or a workbook.")
    sheet = forms.CharField(required=False)

    def __init__(self, data: Any, files: Any, budget: Budget, table: DataTable) -> None:
        rows = list(table.rows(budget))
        super().__init__(
            data, files, prefix=table.key, initial={"text": reading.as_text(table, rows) if rows else ""}
        )
        self.budget, self.table, self.notes = budget, table, list[str]()
        self.fields["text"].help_text = table.help
        self.fields["text"].widget.attrs.update(placeholder=table.example, autofocus=not data)
        self.FIELD_FOR = {"": "text", table.key: "text"}

    @property
    def shows_raw_data(self) -> bool:
        return bool(self.initial["text"])

    def store(self, by: Actor) -> Budget:
        data = self.cleaned_data
        text = data["text"].replace("\r\n", "\n")
        if data["file"] or text != self.initial["text"]:
            content = data["file"].read(MAX_BYTES + 1) if data["file"] else text
            set_rows(self.budget, self.table, self._rows(content), by)
        elif not text and self.table.required:
            raise Refusal("text", "Paste the table with its headings, or choose a file.")
        return self.budget

    def _rows(self, content: bytes | str) -> list[dict[str, Any]]:
        if not content.strip():
            return []
        rows, self.notes = reading.read_rows(content, self.read_options(), self.table)
        return rows
