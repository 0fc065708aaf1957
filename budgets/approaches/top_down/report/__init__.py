"""What the page and the PDF say of a top-down budget. It needs no database."""
