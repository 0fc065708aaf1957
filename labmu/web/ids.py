"""Reading a record's id from text in a request."""


def read_id(text: str) -> int | None:
    """The id in the text. None if the text is not an id, or if the number is too large for the database."""
    return int(text) if text.isdecimal() and len(text) < 19 else None
