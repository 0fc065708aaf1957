"""Reading the element out of a spectrometer's label, such as “63 Cu [He]” or “Zn 213.857”."""

import re
from functools import lru_cache
from typing import NamedTuple

# The lightest and heaviest mass that occurs in nature (IUPAC, Isotopic Compositions of the Elements 2013).
# Any other mass, as in “Cs 137”, names a radionuclide, which is an analyte of its own.
_NATURAL = """
Li 6 7, Be 9 9, B 10 11, Na 23 23, Mg 24 26, Al 27 27, Si 28 30, P 31 31, S 32 36, Cl 35 37, K 39 41,
Ca 40 48, Sc 45 45, Ti 46 50, V 50 51, Cr 50 54, Mn 55 55, Fe 54 58, Co 59 59, Ni 58 64, Cu 63 65, Zn 64 70,
Ga 69 71, Ge 70 76, As 75 75, Se 74 82, Br 79 81, Rb 85 87, Sr 84 88, Y 89 89, Zr 90 96, Nb 93 93, Mo 92 100,
Ru 96 104, Rh 103 103, Pd 102 110, Ag 107 109, Cd 106 116, In 113 115, Sn 112 124, Sb 121 123, Te 120 130,
I 127 127, Cs 133 133, Ba 130 138, La 138 139, Ce 136 142, Pr 141 141, Nd 142 150, Sm 144 154, Eu 151 153,
Gd 152 160, Tb 159 159, Dy 156 164, Ho 165 165, Er 162 170, Tm 169 169, Yb 168 176, Lu 175 176, Hf 174 180,
Ta 180 181, W 180 186, Re 185 187, Os 184 192, Ir 191 193, Pt 190 198, Au 197 197, Hg 196 204, Tl 203 205,
Pb 204 208, Bi 209 209, Th 232 232, U 238 238
"""
_MASSES = {
    symbol: range(int(lightest), int(heaviest) + 1)
    for symbol, lightest, heaviest in map(str.split, _NATURAL.split(","))
}
# The English names of the elements that laboratories usually determine.
_NAMES = """
aluminium Al, aluminum Al, antimony Sb, arsenic As, barium Ba, beryllium Be, bismuth Bi, boron B, cadmium Cd,
caesium Cs, calcium Ca, cesium Cs, chromium Cr, cobalt Co, copper Cu, gold Au, iron Fe, lead Pb, lithium Li,
magnesium Mg, manganese Mn, mercury Hg, molybdenum Mo, nickel Ni, palladium Pd, phosphorus P, platinum Pt,
potassium K, rubidium Rb, selenium Se, silicon Si, silver Ag, sodium Na, strontium Sr, sulfur S, sulphur S,
tellurium Te, thallium Tl, thorium Th, tin Sn, titanium Ti, tungsten W, uranium U, vanadium V, zinc Zn,
zirconium Zr
"""
SYMBOL_BY_NAME: dict[str, str] = dict(map(str.split, _NAMES.split(",")))
_WAVELENGTHS = (120, 900)  # nm
_MODE = r"(?P<mode>(?:[ -]*[\[({][^\])}]{1,20}[\])}]|[ _-]+[A-Za-z][\w-]{0,11}){0,3})"
_MASS = r"(?P<line>(?P<mass>\d{1,3})(?: ?-> ?\d{1,3})?)"
_LABELS = (
    re.compile(rf"{_MASS} ?(?P<symbol>[A-Z][a-z]?){_MODE}"),
    # A space is needed after one letter, since “P31” may be the code of a pesticide.
    re.compile(rf"(?P<symbol>[A-Z][a-z]|[A-Z](?= )) ?{_MASS}{_MODE}"),
    re.compile(rf"(?P<symbol>[A-Z][a-z]?)[ _]?(?P<line>(?P<nm>\d{{3}})[.,]\d{{1,4}})(?: ?nm)?{_MODE}"),
)


class ElementLine(NamedTuple):
    """`line` is the mass or wavelength, with the instrument's mode if the label has one."""

    symbol: str
    line: str

    def __str__(self) -> str:
        return f"{self.symbol} {self.line}"


@lru_cache(maxsize=1024)
def element_line(label: str) -> ElementLine | None:
    """None if the label is anything other than an element with its mass or wavelength."""
    text = " ".join(label.split()) if len(label) < 60 else ""
    for pattern in _LABELS:
        match = pattern.fullmatch(text)
        if not match or match["symbol"] not in _MASSES:
            continue
        if "nm" in pattern.groupindex:
            is_possible = _WAVELENGTHS[0] <= int(match["nm"]) <= _WAVELENGTHS[1]
        else:
            is_possible = int(match["mass"]) in _MASSES[match["symbol"]]
        if is_possible:
            mode = re.findall(r"\w+", match["mode"])
            return ElementLine(match["symbol"], " ".join([match["line"], *mode]))
    return None


def names_an_element(text: str) -> bool:
    """A symbol, alone or with its mass or wavelength."""
    return text in _MASSES or element_line(text) is not None
