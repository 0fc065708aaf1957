"""The tools that write an XLSX workbook with live formulas."""
