"""Charts as SVG, the same for a page and for the PDF. Matplotlib is loaded when the first one is drawn."""
