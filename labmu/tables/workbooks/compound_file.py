"""Reading and changing a stream in the container that XLS files use ([MS-CFB]).

The olefile library is not used here: it hangs on a damaged file whose list of table sectors forms a loop.
"""

from struct import unpack, unpack_from

SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_LAST_SECTOR = 0xFFFFFFFA
_ENTRY = 128
_MINI_SECTOR = 64


def stream(content: bytes, names: tuple[str, ...]) -> bytes:
    starts, size, length = _locate(content, names)
    return _joined(content, starts, size)[:length]


def with_stream(content: bytes, names: tuple[str, ...], changed: bytes) -> bytes:
    """The stream keeps its length, and so its place in the file."""
    starts, size, _ = _locate(content, names)
    result = bytearray(content)
    for index, start in enumerate(starts):
        piece = changed[index * size : (index + 1) * size]
        result[start : start + len(piece)] = piece
    return bytes(result)


def _locate(content: bytes, names: tuple[str, ...]) -> tuple[list[int], int, int]:
    """Where the stream's pieces start in the file, their size, and the stream's length."""
    (shift,) = unpack_from("<H", content, 30)
    if shift not in (9, 12):
        raise ValueError("not a sector size")
    size = 1 << shift
    directory, _, cutoff, mini_table, _, more, more_count = unpack_from("<7I", content, 48)
    table_sectors = list(unpack_from("<109I", content, 76))
    for _ in range(min(more_count, 8)):  # eight more sectors map far beyond the limit on size
        *listed, more = _numbers(_joined(content, [(more + 1) * size], size))
        table_sectors += listed
    table = _numbers(_joined(content, [(n + 1) * size for n in table_sectors if n < _LAST_SECTOR], size))

    def starts(first: int) -> list[int]:
        return [(sector + 1) * size for sector in _chain(table, first)]

    entries = _joined(content, starts(directory), size)
    for offset in range(0, len(entries), _ENTRY):
        name = entries[offset : offset + 64].decode("utf-16-le", "replace").partition("\0")[0]
        if name.lower() in names:
            first, length = unpack_from("<2I", entries, offset + 116)
            if length >= cutoff:
                return starts(first), size, length
            holders = starts(unpack_from("<I", entries, 116)[0])
            mini_sectors = _chain(_numbers(_joined(content, starts(mini_table), size)), first)
            places = (divmod(sector * _MINI_SECTOR, size) for sector in mini_sectors)
            return [holders[index] + rest for index, rest in places], _MINI_SECTOR, length
    raise KeyError(names)


def _numbers(data: bytes) -> tuple[int, ...]:
    return unpack(f"<{len(data) // 4}I", data)


def _joined(content: bytes, starts: list[int], size: int) -> bytes:
    return b"".join(content[start : start + size] for start in starts)


def _chain(table: tuple[int, ...], sector: int) -> list[int]:
    sectors: dict[int, None] = {}
    while sector < _LAST_SECTOR:
        if sector in sectors:
            raise ValueError("the sectors form a loop")
        sectors[sector] = None
        sector = table[sector]
    return list(sectors)
