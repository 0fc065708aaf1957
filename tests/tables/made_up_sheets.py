"""One column of results under a heading, written in each format with what a format can add to it."""

import io
import zipfile
from typing import NamedTuple

import xlsxwriter
import xlwt


class Formatted(NamedTuple):
    value: float
    code: str


def xlsx_column(cells, change=lambda book, sheet: None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("QC")
        for row, cell in enumerate(["Result", *cells]):
            if isinstance(cell, Formatted):
                sheet.write(row, 0, cell.value, book.add_format({"num_format": cell.code}))
            else:
                sheet.write(row, 0, cell)
        change(book, sheet)
    return file.getvalue()


def xls_column(cells, change=lambda book, sheet: None):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("QC")
    for row, cell in enumerate(["Result", *cells]):
        value, code = cell if isinstance(cell, Formatted) else (cell, "General")
        sheet.write(row, 0, value, xlwt.easyxf(num_format_str=code))
    change(book, sheet)
    book.save(file)
    return file.getvalue()


_NAMESPACES = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in {
        "number": "datastyle",
        **{n: n for n in ("office", "table", "text", "style")},
    }.items()
)


def ods_number(value, attributes=""):
    return f'<table:table-cell office:value-type="float" office:value="{value}" {attributes}/>'


def ods_row(cells, attributes=""):
    return f"<table:table-row {attributes}>{cells}</table:table-row>"


def ods_column(rows, *, styles="", common_styles="", columns="", sheets_before=""):
    """From pieces of XML. Rows may be given as their cells alone."""
    heading = '<table:table-cell office:value-type="string"><text:p>Result</text:p></table:table-cell>'
    body = "".join(row if row.startswith("<table:table-row") else ods_row(row) for row in [heading, *rows])
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "styles.xml": f"<office:document-styles {_NAMESPACES}><office:styles>{common_styles}</office:styles>"
        "</office:document-styles>",
        "content.xml": f"<office:document-content {_NAMESPACES}><office:automatic-styles>{styles}"
        f"</office:automatic-styles><office:body><office:spreadsheet>{sheets_before}"
        f'<table:table table:name="QC">{columns}{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>",
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return file.getvalue()


def rewritten(content, old, new):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as source,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()
