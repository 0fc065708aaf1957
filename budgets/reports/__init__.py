"""Reports as PDF/A-3b. Python lists a report's blocks, and the Typst files know how each kind looks."""
