"""Files that are not Unicode. The names are common ones, in made-up tables."""

import pytest

from labmu.tables import Ambiguity, ReadOptions, read_table

# Each of these is garbled by Windows-1252.
GARBLED = {
    ("Czech", "cp1250"): """Dvořák Černý Šťastný Němec Jiří Kučera Růžička Přibyl Kovář Ondřej Vaněk Kříž
        Soňa Řezáč Bednář Čermák Zdeněk Kateřina Štěpán Beňová Březina Věra Oldřich Sedláček DVOŘÁK NĚMEC
        Měření Výtěžnost""",
    ("Slovak", "cp1250"): "Kováč Ľubomír Kráľ Ďurica Kočiš Vlček Ľudmila Lukáč Soňa Ďurík",
    ("Hungarian", "cp1250"): "Szőke Győző Erdős Szűcs Gergő Fűzi Lőrinc Kőszegi Enikő Hőmérséklet",
    ("Croatian", "cp1250"): "Kovačić Babić Marić Đurđa Jurić Knežević Ćosić Vuković Anđela Božić Potočnik",
    ("Romanian", "cp1250"): "Ştefan Mureşan Bălan Ionuţ Răzvan Cătălin Ţurcanu Paşcu Mănescu Petrică",
    ("Polish", "cp1250"): "Łukasz Michał Paweł Wiśniewski Kamiński Dąbrowski Małgorzata Woźniak",
    ("Turkish", "cp1254"): "Yılmaz Şahin Doğan İpek Işık Aydın Yıldız Ayşe Kılıç Çağla Barış ŞEN Değer",
    ("Lithuanian", "cp1257"): "Žukauskas Jūratė Rūta Šarūnas Petrauskienė Stankevičius Eglė Gražina",
    ("Latvian", "cp1257"): "Bērziņš Kalniņa Ozoliņš Līga Pēteris Krūmiņš Liepiņa Jēkabsons Kļaviņš Pāvels",
}
WESTERN = {
    "German": "Müller Schäfer Köhler Weiß Jürgen Größe Prüfer Übersicht Meßgröße Lösung GRÖSSE Äpfel",
    "French": """Côté Hélène François Lefèvre Lefèbvre Geneviève Benoît Noël Anaïs Loïc Jérôme Chloé Ève
        Gaëlle Août coût Brûlé Lemaître Nîmes Île Châtelet après Paramètre où déjà Œuf cœur Bègue Liège Maïa
        Séquence Numéro Unité Température Contrôle LEFÈVRE Ångström sûreté goût Aurèle Traçabilité""",
    "Spanish": """Muñoz Peña García Núñez Ibáñez José Agüero Íñigo Año Nº Mª 1º 2ª 1ªmuestra Nºanálisis
        Concentración Límite Antònia Èric Núria Lluís Sànchez""",
    "Portuguese": """João Conceição Gonçalves Simões Magalhães Antônio Inês Araújo Camões Guimarães Mãe maçã
        Padrão Concentrações Parâmetro Referência manhã Tânia compõe Mês nºs Engº""",
    "Italian": "Niccolò Nicolò Cantù Giosuè Mosè Forlì lunedì più può ciò è È Unità Quantità perché caffè",
    "Dutch": "Daniël Zoë België Michaël Coördinator geïjkt één coëfficiënt crème Hygiëne Adriënne",
    "Nordic": """Søren Bjørn Jørgensen Kjær Møller Sæther Åse Østergaard Tromsø Høie Røe Bøe Frøya Næss Ærlig
        Prøve Værdi Måling Miljø diæt træ Halvøen uønsket Löfgren Åkesson Sjöström Värde Mäkinen Højbjerg""",
    "signs": "µg/L °C 20°C ±0.5 µS/cm m³ cm² mg/m³ ºC 20ºC ºBrix ºAPI ‰ €/kg £5 ½ ¼ Ø Å ×10 – ®",
}


def table_with(*names):
    return "Sample;Analyst;Result\n" + "".join(f"S{i};{name};0,5\n" for i, name in enumerate(names))


def analysts(content, encoding=None):
    return read_table(content, ReadOptions(encoding=encoding)).columns[1].values


def question_about(content):
    with pytest.raises(Ambiguity) as caught:
        read_table(content)
    (question,) = caught.value.questions
    assert question.option == "encoding"
    return question


@pytest.mark.parametrize(("language", "encoding"), GARBLED)
def test_one_garbled_name_is_enough_to_ask(language, encoding):
    for name in GARBLED[language, encoding].split():
        content = table_with("Smith", name).encode(encoding)
        answer = next(value for value, label in question_about(content).choices if label == name)
        assert analysts(content, answer) == ["Smith", name]


@pytest.mark.parametrize(("language", "encoding"), GARBLED)
def test_the_page_that_fits_a_language_is_offered_first(language, encoding):
    content = table_with(*GARBLED[language, encoding].split()).encode(encoding)
    assert question_about(content).choices[0][0] == encoding


@pytest.mark.parametrize("language", WESTERN)
def test_western_text_raises_no_question(language):
    names = [f"Dr {name}" for name in WESTERN[language].split()]
    assert analysts(table_with(*names).encode("cp1252")) == names


def test_names_that_read_alike_raise_no_question():
    assert analysts(table_with("Novák", "Šimek", "Žák").encode("cp1250")) == ["Novák", "Šimek", "Žák"]
    assert analysts(table_with("Çelik", "Öztürk").encode("cp1254")) == ["Çelik", "Öztürk"]


def test_pages_that_agree_on_the_first_name_are_told_apart_by_another():
    question = question_about(table_with("Novotný", "Petrů").encode("cp1250"))
    labels = dict(question.choices)
    assert (labels["cp1250"], labels["cp1252"]) == ("Novotný, Petrů", "Novotný, Petrù")
    assert "line 2" in question.question


def test_a_name_at_the_end_of_a_long_file_and_line_is_found_and_shown():
    content = table_with(*["Müller"] * 10_000, "checked and signed " * 10 + "by Doğan").encode("cp1254")
    question = question_about(content)
    assert "by Doğan" in dict(question.choices)["cp1254"]
    assert "line 10002" in question.question
