"""Whether text that was read as Windows-1252 is spelt like a Western European language."""

import re

# What another alphabet looks like through Windows-1252: runs of accents, or signs inside words.
_GARBLED = re.compile(
    r"[^\x00-\x7f](?:"
    r"(?<=[\ufffdŸƒˆ˜‡¤¦¨¬¯¸])|[^\x00-\x7f]{2}|(?<=[À-ÿ])(?<![A-Za-z].)[À-ÿ](?![A-Za-z])|(?<=[a-z][À-ÖØ-ÞŠŽŒ])"
    r"|(?<=[A-Za-z][‚„†‰‹›™¡-¥§©«¶¹»-¿³])[a-z])"
)
_LETTERS = "À-ÖØ-öø-ÿŠšŽžŒœ"
_SIGNS = "ªº¼¾£³"  # which are letters in Windows-1250
_WORD = re.compile(rf"(?<![A-Za-z0-9])[A-Za-z0-9]*+[{_LETTERS}{_SIGNS}][A-Za-z{_LETTERS}{_SIGNS}]*")
_ALPHABETS = tuple(
    frozenset(letters + _SIGNS)
    for letters in (
        "àâæçéèêëîïôœùûüÿ",  # French
        "áàçéèíïñóòúü",  # Spanish and Catalan
        "áàâãçéêíóôõúü",  # Portuguese
        "àéèìíîòóùú",  # Italian
        "áäéèêëíïóöúü",  # Dutch
        "äåæéèöøóòôüß",  # German and the Nordic languages
    )
)
# Only these stand for other letters in the names of Central Europe, Turkey and the Baltic.
_DOUBTFUL = frozenset("àâãåæçèêëìîïñòõøùû")
_V, _C = "[aeiouyáéíóúäöü]", "[b-df-hj-np-tv-xzšž]"
# A letter where no Western language has it, and the letters that its byte is elsewhere.
_MISPLACED = re.compile(
    "|".join(
        (
            "[ðþý]",  # đ ğ š, ţ ş ž, ı
            rf"[ìù](?:{_C}|[íò])",  # ě ů
            r"ò[aeouáéí]|(?:[aeoyáí]|(?<![pqt])u)ò|iòk",  # ň ņ
            rf"è(?:{_V}|k)|(?:[aeáéíóú]|(?<![gqs])u|o(?=è.))è(?!{_C}+e)|...iè$|^è(?!{_C}+[eio]).",  # č
            rf"[aeiou]æ(?:$|{_V})",  # ć
            r"[aou]ø(?![jyvl]|ko|st|ns)|[ei]ø(?:[ai]|$)|^[pt]øi.|^pøe|øe(?:[hjz]|ti)|øich",  # ř
            "õ(?!e)",  # ő
            r"û(?:[bdgjkpz]|c[^h]|s.|[rtlmn](?:[aiu]s?$|[aeiou][kn][aei]s))|^.ûrat|[zy]û",  # ű ū
            rf"ã(?!s$|zi){_C}|icã$",  # ă
            rf"ñ(?:{_C}|$)",  # ń
            rf"{_C}ç{_C}|â(?:[vjkzd]|$)|(?<![ao])î[gdjkvzbpsrc]",  # ē ā ī
            rf"{_C}ë|(?:^|{_C})ï.",  # ė, ď ļ
            rf"{_V}º|[a-z]{_C}º[aeiou][a-z]|^[ª¼£][a-z]{{3}}|[a-z][a-zá]¾|(?:ha|fa|we)³",  # ş ľ ł
            r"[aeiy]œ|^œ[lwmcp]|ê[kw]",  # ś ę
        )
    )
)


def first_suspect_character(text: str) -> int | None:
    """The position of the first character that is probably a letter of another code page."""
    if garbled := _GARBLED.search(text):
        return garbled.start()
    seen = set()
    for word in _WORD.finditer(text):
        if word[0] not in seen:
            if _is_foreign(word[0].lower()):
                return word.start()
            seen.add(word[0])
    return None


def _is_foreign(word: str) -> bool:
    accents = {letter for letter in word if not letter.isascii()}
    if accents & _DOUBTFUL and not any(accents <= alphabet for alphabet in _ALPHABETS):
        return True
    return _MISPLACED.search(word[:100]) is not None
