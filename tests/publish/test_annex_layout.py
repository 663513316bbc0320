"""How the three writers set an annex: its title, its numbers, its lists."""

import re
import subprocess
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt
from ooxml import assert_valid, parts_of
from support import program
from word_samples import as_word_shows, sample, saved, template_parts

from heatkpi.locales import localized
from heatkpi.publish.diagrams.drawing import INK, WHITE, Box, Drawing, Text
from heatkpi.publish.documents import blocks
from heatkpi.publish.writers.markdown import markdown_files
from heatkpi.publish.writers.pdf import pdf
from heatkpi.publish.writers.word import word, word_parts, word_versions
from heatkpi.publish.writers.word_figure import figure_xml
from heatkpi.publish.writers.word_package import zipped
from heatkpi.publish.writers.word_xml import NAMESPACES
from heatkpi.typeset import tree
from heatkpi.typeset.omml import omml

SHOWN = """\
Annex B (normative) Seasonal performance
B.1 General
See Formula (B.1), Formula (4.2-2), (B.3), Table B.1, B.2.1, 4.2, 4.2.1, all of them.
a) one
1) inner
— dash
2) inner too
b) two
1) anew
§ 5 odd
a) again
NOTE A note.
EXAMPLE An example.
(B.1)
where
y is the half;
x is the whole.
B.2 Calculation
4.2 Own
(4.2-2)
4.2.1 Below
(B.3)
Bare
Table B.1 — Values
Class
x
A
1
B.2.1 Counted
(B.4)
B.4 After a gap"""


@pytest.mark.parametrize("letter", ["B", "A", "ZA"])
def test_all_numbers_stay_right_when_word_updates_them(letter):
    data = word(sample(letter))
    assert as_word_shows(data) == re.sub(r"\bB(?=[. ])", letter, SHOWN).splitlines()
    assert_valid(data)


def test_a_plain_document_counts_without_a_letter():
    shown = as_word_shows(word(sample("")))
    expected = SHOWN.replace("B.", "").replace("— dash", "– dash").splitlines()
    # Its where list is as the document has it.
    assert [line for line in shown[1:] if " is the " not in line] == [
        line for line in expected[1:] if " is the " not in line
    ]


def test_references_follow_when_the_editor_inserts_a_formula_and_a_clause():
    parts = word_parts(sample())
    body = parts["word/document.xml"].decode()
    clause = '<w:p><w:pPr><w:pStyle w:val="a2"/></w:pPr>'
    formula = r"<w:p><w:r><w:instrText> SEQ Equation_B \* ARABIC </w:instrText></w:r></w:p>"
    edited = body.replace(clause, f"{clause}</w:p>{formula}{clause}", 1)
    shown = as_word_shows(zipped(parts | {"word/document.xml": edited.encode()}))
    assert "See Formula (B.2), Formula (4.2-2), (B.3), Table B.1, B.3.1, 4.2, 4.2.1" in shown[4]


def test_an_annex_does_not_name_the_tool():
    document = replace(sample(), footer="heatkpi", subtitle="heatkpi")
    document = replace(document, facts=blocks.Facts((("Made with", ("heatkpi",)),)))
    files = [*parts_of(word(document)).values(), pdf(document)]
    files.append(markdown_files(document, "x")["x.md"].encode())
    assert not [content for content in files if b"heatkpi" in content.lower()]


@pytest.mark.parametrize(("language", "tag"), [("en", "en-GB"), ("de", "de-DE"), ("fr", "fr-FR")])
def test_the_language_is_set_for_proofing(language, tag):
    with localized(language):
        styles, printed = word_parts(sample())["word/styles.xml"], pdf(sample())
    assert re.findall(r'<w:lang w:val="([^"]+)"', styles.decode()) == [tag]
    assert re.search(rf"/Lang ?\({language}".encode(), printed)


def test_a_decimal_comma_is_no_punctuation():
    assert "<m:nor/>" in omml(tree.Digits("0,95"))
    assert "<m:nor/>" not in omml(tree.Digits("0.95"))


def test_versions_of_a_document_share_their_lists():
    new = sample()
    items = blocks.Items((("gone",),), (0,), ("c)",))
    old = replace(new, sections=(blocks.Section(("Old",), (items,), "old", "B.1"),))
    first, second = word_versions([new, old])
    assert first["word/document.xml"] == word_parts(new)["word/document.xml"]
    assert "c) gone" in as_word_shows(
        zipped(first | {"word/document.xml": second["word/document.xml"]})
    )


def test_a_pdf_has_the_same_text():
    command = [program("pdftotext"), "-layout", "-enc", "UTF-8", "-", "-"]
    text = subprocess.run(command, input=pdf(sample()), capture_output=True, check=True).stdout
    words = " ".join(text.decode().replace("𝑦", "y").replace("𝑥", "x").split())
    assert re.search(".*".join(map(re.escape, SHOWN.splitlines())), words)


def test_markdown_nests_its_lists_and_keeps_its_numbers():
    source = markdown_files(sample(), "x")["x.md"]
    page = MarkdownIt("commonmark").enable("table").render(source).replace("\n", "")
    assert page.startswith("<h1>Annex B (normative) — Seasonal performance</h1>")
    shown = "<p>a) one</p><p>  1) inner</p><p>    — dash</p><p>  2) inner too</p><p>b) two</p>"
    assert shown in page.replace("\u2003", " ")
    assert "<em>all </em>of them" in page
    assert re.findall(r"\\tag\{(.*)\}", source) == ["B.1", "4.2-2", "B.3", "B.4"]
    assert re.findall(r"is the \w+(.)", source) == [";", "."]


def test_a_figure_holds_its_text_and_fits_the_room():
    label = '<b> & "c"'
    drawing = Drawing(2000, 500, (Box(0, 0, 90, 40, WHITE, INK), Text(5, 20, label)), label)
    root = ElementTree.fromstring(f"<r {NAMESPACES}>{figure_xml(drawing, 1, 100, 200)}</r>")
    group = root.find(".//{*}group")
    assert ["".join(group.itertext()), group.get("alt")] == [label, label]
    width, height = map(float, re.findall(r"([\d.]+)pt", group.get("style")))
    assert (width, height) == pytest.approx((100 * 72 / 25.4, 25 * 72 / 25.4), abs=0.1)


def test_the_annex_of_a_method_is_valid_in_each_language(cli):
    cli("new mine")
    template = saved(template_parts(), Path("cen.dotx"))
    for options in ("--lang en", f"--lang de --template {template}", "--lang fr --informative"):
        assert cli(f"docs --formulas mine --output out --annex B {options}").status == 0
        assert_valid("out/mine.docx")
        assert not re.search(b"(?i)heatkpi", b"".join(parts_of("out/mine.docx").values()))


def test_a_given_number_stays_text():
    number = r"}$<b>#%1\x"
    equation = blocks.Equation(tree.Letter("x"), number, is_given=True)
    below = blocks.Section(("Below",), (), number=f"{number}.1")
    section = blocks.Section(("Title",), (equation, below), number=number, is_given=True)
    document = replace(sample(), sections=(section,))
    assert as_word_shows(word(document))[1:] == [
        f"{number} Title",
        f"({number})",
        f"{number}.1 Below",
    ]
    assert "<b>" not in markdown_files(document, "x")["x.md"]
    assert pdf(document).startswith(b"%PDF")
