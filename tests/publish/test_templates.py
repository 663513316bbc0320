"""A committee's template, and Word files that cannot be read."""

import io
import random
import re
import zipfile
from xml.etree import ElementTree

import docx
import pytest
from ooxml import W, assert_valid, parts_of
from word_samples import PICTURE, STYLES, as_word_shows, sample, saved, template_parts

from heatkpi import InputError
from heatkpi.locales import gettext, localized
from heatkpi.publish.writers import word_package
from heatkpi.publish.writers.word import word
from heatkpi.publish.writers.word_body import Body
from heatkpi.publish.writers.word_layout import layout_of
from heatkpi.publish.writers.word_package import read_package, zipped
from heatkpi.publish.writers.word_template import read_template

PROTECTED = '<w:documentProtection w:edit="readOnly" w:enforcement="1"/>'
COMPOUND = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600)


def written(tmp_path, parts, letter="B"):
    """The document, and the notices."""
    notices = []
    template = read_template(saved(parts, tmp_path / "cen.dotx"))
    return word(sample(letter), template, notices.append), notices


def changed(name, old, new):
    parts = template_parts()
    assert old in parts[name]
    return parts | {name: parts[name].replace(old, new)}


def test_a_template_gives_its_styles_page_header_and_footer_but_not_its_body(tmp_path):
    data, notices = written(tmp_path, template_parts())
    parts, file = parts_of(data), docx.Document(io.BytesIO(data))

    assert notices == []
    styles = [paragraph.style.style_id for paragraph in file.paragraphs]
    assert styles[:5] == ["Anhang", "a2", "Textkrper", "LN1", "LN2"]
    assert {"Note", "Example", "Tabletitle", "LC3"} <= set(styles)
    (section,) = file.sections
    assert round(section.page_width.mm) == 148
    assert [section.header.paragraphs[0].text, parts["word/media/logo.png"]] == [
        "prEN 99999",
        PICTURE,
    ]
    assert section.footer.paragraphs[0].text == "Draft of May, page 1"
    assert re.findall(rb"REF|PAGE|fldChar ", parts["word/footer.xml"]) == [
        *(b"fldChar ", b"PAGE", b"fldChar ", b"fldChar ")
    ]
    assert not [name for name, content in parts.items() if b"Secret" in content]
    assert_valid(data)


def test_tables_and_equations_fit_the_page_of_the_template(tmp_path):
    body = ElementTree.fromstring(
        parts_of(written(tmp_path, template_parts())[0])["word/document.xml"]
    )
    widths = [int(each.get(f"{W}w")) for each in body.iter(f"{W}tblW")]
    assert max(widths) == pytest.approx(8391 - 2 * 1134, abs=1)


@pytest.mark.parametrize("letter", ["B", "ZA", ""])
@pytest.mark.parametrize("without", [(), ("a3",), ("ANNEX", "heading 1"), tuple(STYLES)])
def test_the_numbers_are_the_same_with_any_template(tmp_path, letter, without):
    without = [*without, *["heading 2"] * ("heading 1" in without)]
    data, _ = written(tmp_path, template_parts(without), letter)
    with_own_styles = [
        line.rstrip(".;").replace("–", "—") for line in as_word_shows(word(sample(letter)))
    ]
    assert [line.rstrip(".;") for line in as_word_shows(data)] == with_own_styles
    assert_valid(data)


def test_headings_that_the_template_does_not_number_get_numbers(tmp_path):
    docx.Document().save(tmp_path / "plain.docx")
    data = word(sample(""), read_template(tmp_path / "plain.docx"), lambda notice: None)
    assert {"1 General", "2.1 Counted", "4.2.1 Below"} <= set(as_word_shows(data))


def test_word_is_asked_to_update_references_to_numbers_of_another_form(tmp_path):
    roman = changed("word/numbering.xml", b'"%1.%2"', b'"%1-%2"')
    for parts, is_asked in ((roman, True), (template_parts(), False)):
        settings = parts_of(written(tmp_path, parts, "")[0])["word/settings.xml"]
        assert (b"updateFields" in settings) == is_asked


def test_a_notice_names_the_styles_that_the_template_lacks(tmp_path):
    data, (notice,) = written(tmp_path, template_parts(["Formula", "Example", "List Continue 2"]))
    assert "cen.dotx lacks the styles “Example” and “Formula”. The document has its own" in notice
    assert docx.Document(io.BytesIO(data)).styles["Example"].base_style.name == "Note"


def test_the_language_of_the_document_replaces_that_of_the_template(tmp_path):
    with localized("fr"):
        data, title = written(tmp_path, template_parts())[0], gettext("Annex {letter}", letter="B")
    assert re.findall(rb'<w:lang w:val="([^"]+)"', parts_of(data)["word/styles.xml"]) == [b"fr-FR"]
    assert as_word_shows(data)[0].startswith(title)


def test_a_protected_template_gives_a_notice_and_a_protected_draft_is_refused(tmp_path):
    data, (notice,) = written(tmp_path, template_parts(settings=PROTECTED))
    assert "is protected" in notice
    assert b"Protection" not in parts_of(data)["word/settings.xml"]
    with pytest.raises(InputError, match="is protected against changes"):
        read_package(tmp_path / "cen.dotx")


def test_blocks_for_a_draft_need_no_new_style_or_list(tmp_path):
    parts = template_parts(tuple(STYLES))
    body = Body(layout_of(read_package(saved(parts, tmp_path / "draft.docx"))), is_standard=True)
    content = body.xml(sample().sections)
    math = 'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
    main = parts["word/document.xml"].decode().replace("><w:body>", f" {math}><w:body>{content}")
    data = zipped(parts | {"word/document.xml": main.encode()})
    assert {"b) two", "— dash", "(B.3)", "B.2.1 Counted"} <= set(as_word_shows(data))
    assert "Formula" in body.lacking
    assert_valid(data)


def test_the_parts_of_a_file_are_kept_as_they_are(tmp_path):
    parts = template_parts()
    assert list(read_package(saved(parts, tmp_path / "a.docx")).parts.items()) == [*parts.items()]


def lacking(name):
    return zipped({key: content for key, content in template_parts().items() if key != name})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"{\\rtf1 text}", "is not a Word file"),
        (COMPOUND, r"old format of Word \(.doc\)"),
        (COMPOUND + "EncryptedPackage".encode("utf-16-le"), "protected by a password"),
        (zipped(template_parts())[:-200], "is damaged: it is cut short"),
        (zipped({"mimetype": b"application/vnd.oasis.opendocument.text"}), "is not a Word file"),
        (lacking("word/document.xml"), "is damaged: it has no main part"),
        (lacking("word/styles.xml"), "its part word/styles.xml is missing"),
        (lacking("word/media/logo.png"), "logo.png is missing"),
        (zipped(changed("word/styles.xml", b"</w:styles>", b"")), "styles.xml cannot be read"),
        (zipped(changed("word/header.xml", b"<w:hdr", b"<!DOCTYPE a []><w:hdr")), "document type"),
        (zipped(changed("word/document.xml", b"w:document", b"w:workbook")), "is not a Word file"),
        (
            zipped(
                changed(
                    "word/document.xml",
                    W[1:-1].encode(),
                    b"http://purl.oclc.org/ooxml/wordprocessingml/main",
                )
            ),
            "Strict Open XML",
        ),
        (zipped(changed("word/footer.xml", b"Draft", b"<a>" * 300 + b"</a>" * 300)), "nests more"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_file_that_cannot_be_read_gets_a_message(tmp_path, content, message):
    (tmp_path / "cen.docx").write_bytes(content)
    with pytest.raises(InputError, match=rf"cen\.docx.*{message}") as caught:
        read_template(tmp_path / "cen.docx")
    assert caught.value.mend


def test_a_missing_file_and_a_folder_get_a_message(tmp_path):
    for path in (tmp_path / "none.docx", tmp_path):
        with pytest.raises(InputError, match="cannot read the file"):
            read_template(path)


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("LARGEST_FILE", 1000, "is larger than"),
        ("LARGEST_CONTENT", 1000, "unpacks to more than"),
        ("LARGEST_XML", 1000, "xml is larger than"),
        ("MOST_PARTS", 3, "has more than 3 parts"),
    ],
)
def test_a_file_beyond_a_limit_is_refused(tmp_path, monkeypatch, limit, value, message):
    monkeypatch.setattr(word_package, limit, value)
    with pytest.raises(InputError, match=message):
        read_package(saved(template_parts(), tmp_path / "big.docx"))


def test_a_part_that_is_longer_than_it_declares_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "bomb.docx", "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("word/document.xml", bytes(10**6))
        file.infolist()[0].file_size = 10
    with pytest.raises(InputError, match="is damaged"):
        read_package(tmp_path / "bomb.docx")


def test_a_file_with_changed_bytes_is_read_or_refused(tmp_path):
    whole, draw, refused = zipped(template_parts()), random.Random(1), 0
    for _ in range(100):
        data = bytearray(whole)
        # The directory of the zip file is at its end.
        data[draw.randrange(len(data) - 900, len(data))] = draw.randrange(256)
        (tmp_path / "a.docx").write_bytes(data)
        try:
            read_template(tmp_path / "a.docx")
        except InputError:
            refused += 1
    assert 0 < refused < 100


def test_notes_and_tables_that_a_template_lacks_are_smaller_than_its_text(tmp_path):
    small = docx.Document()
    small.styles["Normal"].font.size = docx.shared.Pt(9)
    small.save(tmp_path / "small.docx")
    styles = docx.Document(
        io.BytesIO(word(sample("B"), read_template(tmp_path / "small.docx"), print))
    ).styles
    assert [styles[name].font.size.pt for name in ("Note", "Table body")] == [8, 8]
