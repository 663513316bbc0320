"""Word, PDF and Markdown, read back with other programs."""

import html
import io
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import docx
import pytest
from markdown_it import MarkdownIt
from ooxml import assert_valid
from support import load_files, method, program

from heatkpi.publish.documents import blocks
from heatkpi.publish.documents.method import method_document
from heatkpi.publish.writers.markdown import markdown_files
from heatkpi.publish.writers.pdf import pdf
from heatkpi.publish.writers.word import word

STRANGE = r'<script>&amp; #panic("x") $y$ \n *a* _b_ `c` [d](e) | @f // ~ {{g}} <h> \ '.strip()
WORD = r"<i>&#$\"_|"


def strangers_method():
    text, choice = json.dumps(f"1. {STRANGE}\u202eend"), json.dumps(WORD)
    said = f"title: {text}, description: {text}"
    full = f"{said}, ref: {text}"
    return f"""
        method: odd
        title: {text}
        description: {text}
        source: {text}
        edition: {text}
        status: {text}
        axes: {{k: {{{said}, labels: [{choice}, B]}}}}
        components: {{A: {text}, B: {text}}}
        flows: [{{from: A, to: B, title: {text}}}]
        boundaries: {{all: {{{full}, inside: [A]}}}}
        quantities:
          c: {{{full}, choices: [{choice}, plain], symbol: {json.dumps(WORD[:5] + "_1")}}}
          t: {{{full}, by: c, values: {{{choice}: 1, plain: 2}}}}
          s: {{{full}, axes: k, expr: [t, 2*t]}}
          y:
            expr: {json.dumps(f"Piecewise((at(s, '{WORD}'), c == '{WORD}'), (Abs(t), True))")}
            warnings: [{{when: y > 0, message: {text}}}]
        variants: {{v: {{{full}, set: {{t: 3}}}}}}
        claims: {{small: {{{full}, statement: y > 1, expect: refuted}}}}
        errata: {{e: {{{full}, claim: small, variant: v}}}}
        examples: {{x: {{{full}, inputs: {{c: {choice}}}, expect: {{y: 1}}}}}}
    """


def document_of(registry, name):
    return method_document(registry._library.catalogue([name]), name)


@pytest.fixture(scope="module")
def odd():
    return document_of(load_files(odd=strangers_method()), "odd")


@pytest.fixture(scope="module")
def tsm(registry):
    return document_of(registry, "tsm")


def of_type(document, kind):
    return [block for block, _ in blocks.every_block(document.sections) if isinstance(block, kind)]


def squeezed(text):
    return "".join(text.split())


def pdf_text(data, *options):
    command = [program("pdftotext"), *options, "-enc", "UTF-8", "-", "-"]
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout.decode()


def body_of(data):
    return ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml"))


def assert_all_text(text, at_least):
    """Wherever the stranger's text begins, all of it follows."""
    text = squeezed(text)
    assert text.count("<script>") == text.count(squeezed(f"1. {STRANGE} end")) >= at_least
    assert "\u202e" not in text


def test_a_strangers_text_stays_text_in_word(odd):
    body = body_of(word(odd))
    # A figure cuts a long label short.
    for run in body.findall(".//{*}pict/.."):
        run.clear()
    assert_all_text("".join(each.text or "" for each in body.findall(".//{*}t")), 40)


def test_a_strangers_text_stays_text_in_a_pdf(odd):
    text = squeezed(pdf_text(pdf(odd), "-raw"))
    assert text.count(squeezed(f"1. {STRANGE} end")) >= 40
    assert f"“{WORD}”" in text


def test_a_strangers_text_stays_text_in_markdown(odd):
    page = MarkdownIt("commonmark").enable("table").render(markdown_files(odd, "odd")["odd.md"])
    tags = "h1 h2 h3 p ul li strong code a img table thead tbody tr th td em"
    assert set(re.findall(r"<(\w+)", page)) <= set(tags.split())
    assert all(href.startswith("#") for href in re.findall(r'href="([^"]*)"', page))
    assert_all_text(html.unescape(re.sub("<[^>]*>", "", page)), 40)


def test_control_characters_become_spaces():
    """A formula file cannot hold them, but a product's name in a table can."""
    name = "a\x00b\x1bc\x85d\ud800e\nf"
    section = blocks.Section((name,), (blocks.Paragraph((blocks.Code(name),)),), number="1")
    document = blocks.Document(name, name, blocks.Facts(()), (section,), name, False)
    in_word = [paragraph.text for paragraph in docx.Document(io.BytesIO(word(document))).paragraphs]
    assert in_word.count("a b c d e f") == 4
    assert squeezed(pdf_text(pdf(document))).count("abcdef") == 5
    assert markdown_files(document, "x")["x.md"].count("a b c d e f") == 3


def test_markdown_has_a_dollar_sign_only_around_mathematics(odd):
    page = markdown_files(odd, "odd")["odd.md"]
    formulas = re.findall(r"\$\$\n(.*)\n\$\$|\$((?:\\.|[^$\\\n])+)\$", page)
    assert "$" not in re.sub(r"\$\$\n.*\n\$\$|\$(?:\\.|[^$\\\n])+\$", "", page)
    assert not [text for pair in formulas for text in pair if re.search(r"(?<!\\)[#%]|[|`]", text)]


def test_markdown_links_lead_somewhere(tsm):
    files = markdown_files(tsm, "tsm")
    page = files.pop("tsm.md")
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r'id="([^"]+)"', page))
    assert re.findall(r"\]\((.+\.svg)\)", page) == list(files) != []
    assert r"k = 1 - \frac{1}{\eta_{\mathrm{sol}}} \tag{6}" in page


def test_a_word_file_is_valid_and_the_same_each_time(tsm, odd):
    assert of_type(tsm, blocks.Figure)
    for document in (tsm, odd):
        assert_valid(data := word(document))
    assert word(odd) == data


def test_the_word_file_of_an_evaluation_is_valid(tmp_path):
    registry = load_files(odd=strangers_method())
    registry.report(registry.evaluate("odd.y", {"c": WORD}), tmp_path / "report.docx")
    assert_valid(tmp_path / "report.docx")


def test_word_files_are_written_without_lxml(cli, monkeypatch, empty_cache):
    for name in [name for name in sys.modules if name.split(".")[0] in ("lxml", "docx")]:
        monkeypatch.setitem(sys.modules, name, None)
    cli("new mine")
    assert cli("docs --formulas mine --output out --to docx").status == 0
    assert cli("check --formulas mine --comments c.docx").status == 0


def test_word_has_headings_tables_and_fields_of_its_own(tsm):
    data = word(tsm)
    file, body = docx.Document(io.BytesIO(data)), body_of(data)
    headings = [p.text for p in file.paragraphs if p.style.name == "Heading 1"]
    assert headings == [blocks.plain_text(section.title) for section in tsm.sections]
    assert len(body.findall(".//{*}tblHeader")) == len(of_type(tsm, blocks.Table))
    fields = [each.text.split() for each in body.findall(".//{*}instrText")]
    counted = [e for e in of_type(tsm, blocks.Equation) if e.number and not e.is_given]
    formulas = [words for words in fields if words[0] == "SEQ" and "Equation" in words[1]]
    assert len(formulas) == len(counted) > 5
    bookmarks = {
        value for each in body.findall(".//{*}bookmarkStart") for value in each.attrib.values()
    }
    assert {words[1] for words in fields if words[0].endswith("REF")} <= bookmarks
    used = {value for each in body.findall(".//{*}pStyle") for value in each.attrib.values()}
    assert used <= {style.style_id for style in file.styles}


def test_libreoffice_opens_the_word_file_and_every_formula_is_an_equation(tsm, odd, tmp_path):
    documents = {"tsm": tsm, "odd": odd}
    for name, document in documents.items():
        (tmp_path / f"{name}.docx").write_bytes(word(document))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    for form in ("odt", "pdf"):
        command = [program("soffice"), profile, "--headless", "--convert-to", form]
        subprocess.run([*command, "tsm.docx", "odd.docx"], cwd=tmp_path, check=True, timeout=300)

    for name, document in documents.items():
        body = body_of((tmp_path / f"{name}.docx").read_bytes())
        with zipfile.ZipFile(tmp_path / f"{name}.odt") as odt:
            objects = [odt.read(n) for n in odt.namelist() if re.match(r"Object.*/content.xml", n)]
        assert len(body.findall(".//{*}oMathPara")) == len(of_type(document, blocks.Equation))
        assert len(objects) == len(body.findall(".//{*}oMath"))
        assert all(b"<math" in each and b"<merror" not in each for each in objects)
        # LibreOffice draws this for what it cannot read.
        assert "¿" not in pdf_text((tmp_path / f"{name}.pdf").read_bytes())
    assert re.search(r"Scope\.+2\n", pdf_text((tmp_path / "tsm.pdf").read_bytes(), "-layout"))


def test_nothing_in_a_pdf_leaves_the_margins(tsm):
    terms = " + ".join(f"x*x_{n}" for n in range(40))
    quantities = "x: {}\n" + "".join(f"x_{n}: {{}}\n" for n in range(40))
    quantities += f"y: {{expr: 'sqrt({terms})/({terms})'}}\nz: {{expr: 'x**({terms})'}}"
    long = document_of(load_files(demo=method(quantities)), "demo")
    for document in (tsm, long):
        ends = re.findall(r'xMax="([\d.]+)"', pdf_text(pdf(document), "-bbox"))
        assert 500 < max(map(float, ends)) < 536


def test_long_words_and_rows_higher_than_a_page_lose_nothing():
    text = f"{'Long' * 60} {'word ' * 2500}last"
    quantities = f"x: {{title: Heat, description: {text}}}\ny: {{expr: x}}"
    rest = f"title: {'Name ' * 60}\nsource: {'Long' * 60}"
    document = document_of(load_files(demo=method(quantities, rest)), "demo")
    data = pdf(document)
    ends = re.findall(r'xMax="([\d.]+)" yMax="([\d.]+)"', pdf_text(data, "-bbox"))
    assert max(float(x) for x, _ in ends) < 536
    assert pdf_text(data).count("word") == 2500
    rows = body_of(word(document)).findall(".//{*}tr")
    (tall,) = (row for row in rows if "last" in "".join(row.itertext()))
    assert tall.find(".//{*}cantSplit") is None


def test_a_word_file_has_no_part_of_another_document(tsm):
    parts = {Path(name).name for name in zipfile.ZipFile(io.BytesIO(word(tsm))).namelist()}
    assert "styles.xml" in parts
    assert not parts & {"stylesWithEffects.xml", "thumbnail.jpeg", "item1.xml", "app.xml"}


@pytest.mark.parametrize("form", ["md", "docx", "pdf"])
def test_docs_writes_the_users_methods_and_leaves_other_files(cli, form):
    cli("new mine")
    Path("out").mkdir()
    Path("out/notes.txt").write_bytes(b"mine")
    for _ in range(2):
        run = cli(f"docs --formulas mine --output out --to {form}")
        assert (run.status, run.out) == (0, f"{Path('out', f'mine.{form}')}\n")
    assert [path.name for path in Path("out").glob(f"*.{form}")] == [f"mine.{form}"]
    assert Path("out/notes.txt").read_bytes() == b"mine"


def test_docs_refuses_before_it_writes(cli, monkeypatch):
    assert "Did you mean tsm?" in cli("docs tms --output out --to md").err
    monkeypatch.setitem(sys.modules, "typst", None)
    run = cli("docs tsm --output out --to pdf")
    assert (run.status, "[pdf]" in run.err, Path("out").exists()) == (2, True, False)


def test_a_long_label_of_a_note_does_not_overprint_its_text_in_a_pdf():
    section = blocks.Section(("Title",), (blocks.Note("Avertissement", ("Attention",)),), "a", "1")
    document = blocks.Document("Title", "", blocks.Facts(()), (section,), has_contents=False)

    boxes = pdf_text(pdf(document), "-bbox")

    label_end = re.search(r'xMax="([\d.]+)"[^>]*>AVERTISSEMENT<', boxes)[1]
    text_start = re.search(r'xMin="([\d.]+)"[^>]*>Attention<', boxes)[1]
    assert float(label_end) < float(text_start)
