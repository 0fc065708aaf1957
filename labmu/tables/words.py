"""Words that labs write where a number could stand."""

import re
import unicodedata
from enum import Enum, auto

from labmu.tables.numerals import plain

_MISSING = re.compile(
    r"[-_.?/*]*|n\.?/?a\.?|nan|null|none|nil|missing|no (?:data|result|value)|k\. ?a\.?|\\n|<na>|\(blank\)"
    r"|not (?:available|applicable|measured|tested|analy[sz]ed)"
)
_CENSORED = re.compile(
    r"(?:[<>≤≥＜＞]=?|less than|greater than|below|above) ?"
    r"(?:[-+]?[.,]?\d.*|lo[dqr]|l?loq|[mp]?[dqr]l|l[dq]|bg|n?wg|ng)"
    r"|n[./]? ?d\.?|n\. ?[nq]\.?|nq|bdl|bql|blq|blo[dq]|tntc|tmtc|not detected|non-?detect(?:ed)?|undetected"
    r"|below (?:the )?(?:detection|quantification|reporting) limit|nicht nachweisbar|non (?:détecté|rilevato)"
    r"|no detectado|não detectado|niet aantoonbaar"
)
_EXCEL_ERROR = re.compile(r"#(?:[^\W\d][\w/¡¿. ]*[!?]|[¡¿].+|n/?[avd]|n/b|#+)|err:\d{3}")


class Word(Enum):
    EMPTY = auto()
    MISSING = auto()
    ERROR = auto()
    CENSORED = auto()  # known only to lie beyond a limit, such as <0.05, ND or TNTC
    TEXT = auto()


def word_kind(text: str) -> Word:
    word = plain(text).lower()
    if _MISSING.fullmatch(word):
        return Word.MISSING
    if _CENSORED.fullmatch(word):
        return Word.CENSORED
    return Word.ERROR if _EXCEL_ERROR.fullmatch(word) else Word.TEXT


def fold(text: str) -> str:
    """The text in lower case and without accents, for comparing words."""
    if text.isascii():
        return text.lower()
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def quoted(text: str) -> str:
    """A user's text, short enough for a message."""
    text = " ".join(text[:200].split())
    return f"“{text}”" if len(text) <= 60 else f"“{text[:59]}…”"
