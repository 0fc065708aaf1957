"""The layouts that are recognised, by the name that the API gives each."""

QUOTED_LINES = "quoted-lines"
STATISTIC_ROWS = "statistic-rows"
HEADING_ROWS = "heading-rows"
COLUMN_GROUPS = "column-groups"
ANALYTE_BLOCKS = "analyte-blocks"
SAMPLE_BLOCKS = "sample-blocks"
OTHER_BLOCKS = "other-blocks"
CHANGED_HEADINGS = "changed-headings"
SHIFTED_HEADINGS = "shifted-headings"

DESCRIPTIONS = {
    QUOTED_LINES: "each whole line in quotes",
    STATISTIC_ROWS: "rows of statistics among the results",
    HEADING_ROWS: "headings of several rows",
    COLUMN_GROUPS: "a group of columns for each analyte or sample",
    ANALYTE_BLOCKS: "a block of rows for each analyte",
    SAMPLE_BLOCKS: "a block of rows for each sample",
    OTHER_BLOCKS: "blocks of rows under titles",
    CHANGED_HEADINGS: "headings that change part of the way down",
    SHIFTED_HEADINGS: "headings that stand to the left of their columns",
}

# The columns that a layout adds. What a block's title means is not always known.
ANALYTE, SAMPLE, DATE, UNIT, BLOCK = "Analyte", "Sample", "Date", "Unit", "Block"


def described(layouts: list[str]) -> str:
    """The layouts in words, for a page or a note."""
    return "; ".join(DESCRIPTIONS.get(name, name) for name in layouts) or "one plain table"
