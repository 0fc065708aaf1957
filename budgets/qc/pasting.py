"""What forms that take a pasted table share."""

from django import forms

from labmu.tables import ReadOptions


def table_field(label: str, help_text: str, required: bool = True, rows: int = 8) -> forms.CharField:
    attrs = {"rows": rows, "class": "code table", "spellcheck": "false", "wrap": "off"}
    return forms.CharField(
        label=label, help_text=help_text, required=required, strip=False, widget=forms.Textarea(attrs=attrs)
    )


class ReadingForm(forms.Form):
    """Asks how to read a table, where the table itself does not show it."""

    decimal = forms.ChoiceField(
        label="Decimal mark",
        required=False,
        choices=[("", "as found"), ("point", "point"), ("comma", "comma")],
    )
    date_order = forms.ChoiceField(
        label="Dates",
        required=False,
        choices=[("", "as found"), ("dmy", "day first"), ("mdy", "month first")],
    )

    def read_options(self) -> ReadOptions:
        keys = ("decimal", "date_order", "sheet")
        return ReadOptions(**{key: self.cleaned_data.get(key) or None for key in keys})
