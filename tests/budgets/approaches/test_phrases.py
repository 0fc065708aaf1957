import pytest
from hypothesis import given
from hypothesis import strategies as st

from budgets.approaches.size_form import Phrase, read_phrase
from labmu.refusal import Refusal


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("certificate: ± 0.02, k = 2", Phrase(0.02, "", "U", 2, "")),
        ("±0,02 (k=1,96)", Phrase(0.02, "", "U", 1.96, "")),
        ("U = 0.5 %, k = 2", Phrase(0.5, "%", "U", 2, "")),
        ("u = 0.5", Phrase(0.5, "", "u", None, "")),
        ("Tolerance +/- 0.3 mV", Phrase(0.3, "mV", "half_width", None, "")),
        ("tolerance ± 0.1, triangular", Phrase(0.1, "", "half_width", None, "triangular")),
        ("u-shaped limits ± 2e-3", Phrase(0.002, "", "half_width", None, "u-shaped")),
        ("resolution 0.01", Phrase(0.01, "", "resolution", None, "")),
        ("0.3 K", Phrase(0.3, "K", "", None, "")),
    ],
)
def test_a_lab_s_words(text, meaning):
    assert read_phrase(text) == meaning


@pytest.mark.parametrize("text", ["tolerance", "about 3", "1,234", "k = 2", "1e999"])
def test_what_gives_no_one_size_is_refused(text):
    with pytest.raises(Refusal):
        read_phrase(text)


@given(st.floats(min_value=1e-30, max_value=1e30), st.floats(min_value=1, max_value=9))
def test_any_certificate_reads_back(size, k):
    phrase = read_phrase(f"certificate ± {size!r}, k = {k!r}")
    assert (phrase.size, phrase.k, phrase.unit) == (size, k, "")
