"""What the page and the PDF say of a model budget. It needs no database."""
