"""A budget as a PDF, as text and as a workbook, whatever its approach. It needs no database."""
