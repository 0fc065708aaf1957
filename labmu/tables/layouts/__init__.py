"""The step between a file's cells and its columns: turning an instrument's layout into one long table.

`heading_search` finds the headings, and `blocks` cuts the rows there. Most other files know one layout, and
`arranging` calls them in turn.
"""
