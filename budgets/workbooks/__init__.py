"""A budget as an XLSX workbook with live formulas: a document and its result in. No database."""
