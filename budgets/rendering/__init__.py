"""What pages, PDFs and workbooks share: figures as text, blocks, charts and sheets. It needs no database."""
