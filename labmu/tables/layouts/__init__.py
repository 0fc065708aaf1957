"""The step between a file's cells and its columns: turning an instrument's layout into one long table.

`blocks` cuts the rows at each heading. Each other file knows one layout, and `arranging` calls them in turn.
"""
