from xml.etree import ElementTree

from django.utils.safestring import SafeString

from budgets.rendering.mathml import equation_mathml, name_mathml


def text_of(element):
    return "".join(element.itertext())


def test_an_equation_keeps_its_structure():
    markup = equation_mathml("y = sqrt(a^2 + b) / ln(c_ref)")
    root = ElementTree.fromstring(f"<p>{markup.replace('<wbr>', '')}</p>")
    numerator, denominator = root.find(".//mfrac")
    assert [text_of(part) for part in numerator.find(".//msup")] == ["a", "2"]
    assert [text_of(part) for part in denominator.find(".//msub")] == ["c", "ref"]
    assert root.find(".//msqrt") is not None
    assert isinstance(markup, SafeString)
    assert " style=" not in markup


def test_a_name_stays_text():
    root = ElementTree.fromstring(name_mathml("<b>&\x07"))
    assert text_of(root) == "<b>&[U+0007]"
