"""`heatkpi fill`: placeholders become content controls, which later runs keep up to date."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from ooxml import W, assert_valid, parts_of
from revisions import M, body_of, resolved
from support import ROOT, program
from word_drafts import (
    BY_ADA,
    commented,
    counter,
    heading,
    p,
    r,
    table,
    text_box,
    write_draft,
    write_parts,
)

import heatkpi

LONG = "seasonal_performance_factor_of_the_whole_plant_with_all_of_its_pumps"
METHOD = f"""
method: pump
axes:
  size: {{labels: [S, M, L]}}
quantities:
  Q:     {{title: {{en: Heat delivered, de: Gelieferte Wärme}}, unit: kWh/a}}
  W:     {{title: Electricity used, unit: kWh/a}}
  W_aux: {{title: Auxiliary energy, unit: kWh/a, value: 512.5}}
  limit: {{title: Limits, axes: size, value: {{S: 2.5, M: 3.5, L: 4.5}}}}
  SPF:   {{title: Seasonal performance factor, expr: 0.95*Q/(W + W_aux)}}
  loss:  {{title: Loss, expr: 1 - W/Q, number: "4.2-2"}}
  mixed: {{expr: "Piecewise((sqrt(SPF^2 + 1.5), SPF >= 2), (Max(sum(limit), Abs(-loss)), True))"}}
  {LONG}: {{symbol: F, expr: 2*SPF}}
examples:
  house: {{inputs: {{Q: 10000, W: 1987.5}}, expect: {{SPF: 3.8}}}}
"""
EVERY_KIND = [
    p("{{formula pump.SPF}}"),
    p("The pumps use {{value pump.W_aux}}, and {{formula pump.loss}} is lost."),
    p("{{table pump.limit}}"),
    p("{{symbols pump}}"),
    p("{{example pump.house}}"),
]
COMMENTS = f'<w:comment w:id="0" {BY_ADA}>{p("Is this right?")}</w:comment>'
MAIN = "word/document.xml"


@pytest.fixture(autouse=True)
def _method(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pump.yaml").write_text(METHOD, "utf-8")


def amend(old="0.95*Q", new="0.85*Q"):
    text = Path("pump.yaml").read_text("utf-8")
    assert old in text
    Path("pump.yaml").write_text(text.replace(old, new), "utf-8")


def fill(**options):
    """Fills the draft in place. What it writes is valid, and a second run changes nothing."""
    registry = heatkpi.load("pump.yaml")
    report = registry.fill("draft.docx", "draft.docx", **options)
    assert_valid("draft.docx")
    again = registry.fill("draft.docx", "again.docx")
    assert Path("again.docx").read_bytes() == Path("draft.docx").read_bytes()
    assert again.ok == report.ok
    return report


def check():
    return states(heatkpi.load("pump.yaml").fill("draft.docx", check=True))


def states(report):
    return [entry.state for entry in report.entries]


def xml(part=MAIN):
    return parts_of("draft.docx")[part].decode()


def edit(pattern, replacement, count=1):
    text, found = re.subn(pattern, replacement, xml(), count=count)
    assert found
    write_parts(parts_of("draft.docx") | {MAIN: text}, "draft.docx")


def text_of(node):
    return "".join(each.text or "" for each in node.iter(f"{W}t", f"{M}t")).replace("\xa0", " ")


def lines():
    return [*filter(None, map(text_of, body_of("draft.docx").iter(f"{W}p")))]


def test_all_five_placeholders_become_controls_and_all_else_stays_byte_for_byte():
    first = heading("4 Calculation") + "<!-- a note -->\n" + p(commented(r("Ü &amp; ü")))
    last = p(f'<w:ins w:id="1" {BY_ADA}>{r("new")}</w:ins>') + "<w:p  />"
    before = parts_of(write_draft(first, *EVERY_KIND, last, comments=COMMENTS, header=p("CD 1")))

    assert states(fill()) == ["filled"] * 6

    after = parts_of("draft.docx")
    start, _, rest = before.pop(MAIN).decode().partition(EVERY_KIND[0])
    assert xml().startswith(start)
    assert xml().endswith(rest.partition(EVERY_KIND[-1])[2])
    assert {name: content for name, content in after.items() if name != MAIN} == before
    assert len(body_of("draft.docx").findall(f".//{W}sdt")) == 6
    assert "The pumps use 512.5 kWh/a, and loss=1-WQ is lost." in lines()
    assert {"(1)", "where", "Table 1 — Limits", "3.5", "Heat delivered"} <= {*lines()}
    assert check() == ["up to date"] * 6


@pytest.mark.parametrize(
    "pieces",
    [
        ["{", "{val", '<w:proofErr w:type="spellStart"/>', "ue pump.W", "_aux}", "}"],
        ["{{value ", '<w:bookmarkStart w:id="1" w:name="b"/><w:bookmarkEnd w:id="1"/>', "W_aux}}"],
        ["{{ Value\xa0Pump.w_AUX\u202f}}"],
        ["{{value pump.", commented(r("W_aux")), "}}"],
        [
            "{{value pump.",
            f'<w:del w:id="1" {BY_ADA}><w:r><w:delText>Q</w:delText></w:r></w:del>',
            f'<w:ins w:id="2" {BY_ADA}>{r("W_aux")}</w:ins>',
            "}}",
        ],
        ["<w:r><w:t>{{value</w:t><w:tab/><w:lastRenderedPageBreak/><w:t>pump.W_aux}}</w:t></w:r>"],
        ["{{value pu", "<w:r><w:softHyphen/></w:r>", "mp.W_aux\u200b}}"],
        [f'<w:hyperlink w:tooltip="t">{r("{{value pump.W_aux}}")}</w:hyperlink>'],
    ],
)
def test_a_placeholder_is_found_however_word_has_cut_it(pieces):
    write_draft(p("It is ", *pieces, " in all."), comments=COMMENTS)
    marks = re.findall(r"<w:(?:comment|bookmark|del )[^>]*>", xml())

    fill()

    assert lines() == ["It is 512.5 kWh/a in all."]
    assert [mark for mark in marks if mark not in xml()] == []


def test_a_value_takes_the_look_of_its_placeholder_and_keeps_it():
    write_draft(p(r("{{value pump.W_aux}}", '<w:b/><w:sz w:val="18"/>')))
    fill()
    amend("512.5", "600")

    fill()

    runs = body_of("draft.docx").findall(f".//{W}sdt//{W}r")
    assert {(run.find(f"*/{W}b").tag, run.find(f"*/{W}sz").get(f"{W}val")) for run in runs} == {
        (f"{W}b", "18")
    }
    assert lines() == ["600 kWh/a"]


def test_tables_text_boxes_headers_footers_and_footnotes_are_filled_and_refreshed():
    value, formula = "{{value pump.W_aux}}", "{{formula pump.SPF}}"
    note = p("<w:r><w:footnoteRef/></w:r>", f" {formula}")
    write_draft(
        table(p(formula), p("{{table pump.limit}}")),
        p(formula),
        p(f"{value} ", text_box(p(formula) + p(value)), f" {value}"),
        p(formula),
        header=p(value),
        footer=p(formula),
        footnotes=f'<w:footnote w:id="1">{note}</w:footnote>',
    )

    report = fill()
    amend()

    assert [entry.where for entry in report.entries] == [
        *("paragraph 1, in a table", "paragraph 2, in a table", "paragraph 3", "paragraph 4"),
        *("paragraph 4, in a text box", "paragraph 4, in a text box", "paragraph 4", "paragraph 5"),
        *("a header", "a footer", "a footnote"),
    ]
    assert states(fill()).count("refreshed") == 6
    assert not re.search(rb"{{|0\.95", b"".join(parts_of("draft.docx").values()))
    assert [line for line in lines() if re.fullmatch(r"\(\d\)", line)] == [
        *("(1)", "(2)", "(3)", "(3)", "(4)")
    ]
    assert "SEQ" not in xml("word/footer.xml")
    (inner, _) = body_of("draft.docx").find(f"{W}tbl").iterfind(f".//{W}tbl")
    assert int(inner.find(f"{W}tblPr/{W}tblW").get(f"{W}w")) < 4500


def test_deleted_text_is_not_filled():
    gone = f'<w:del w:id="1" {BY_ADA}><w:r><w:delText>{{{{formula x}}}}</w:delText></w:r></w:del>'
    moved = f'<w:moveFrom w:id="2" {BY_ADA}>{r("{{table x}}")}</w:moveFrom>'
    before = write_draft(p(gone, moved)).read_bytes()

    with pytest.warns(heatkpi.Notice, match="no placeholder"):
        fill()

    assert Path("draft.docx").read_bytes() == before


def test_a_table_amid_text_splits_the_paragraph_and_the_section_ends_behind_it():
    inserted = f'<w:ins w:id="1" {BY_ADA}>{r("See {{table pump.limit}} for limits.")}</w:ins>'
    write_draft(p(inserted, look='<w:jc w:val="both"/><w:sectPr/>'), p("Next"))

    fill()

    first, control, last, *_ = body_of("draft.docx")
    assert (text_of(first), control.tag, text_of(last)) == ("See ", f"{W}sdt", " for limits.")
    assert [len(each.findall(f"{W}pPr/*")) for each in (first, last)] == [1, 2]
    ids = [each.get(f"{W}id") for each in body_of("draft.docx").iter(f"{W}ins")]
    assert len(ids) == len({*ids})


def test_what_replaces_a_tracked_insertion_is_that_authors_insertion_also_after_a_refresh():
    write_draft(p("Stays"), p(f'<w:ins w:id="1" {BY_ADA}>{r("{{formula pump.SPF}}")}</w:ins>'))
    fill()
    amend()

    assert states(fill()) == ["refreshed"]

    assert set(re.findall('w:author="(.*?)"', xml())) == {"Ada"}
    assert "0.85" in text_of(resolved(body_of("draft.docx"), accept=True))
    assert text_of(resolved(body_of("draft.docx"), accept=False)) == "Stays"


def test_formulas_are_counted_with_those_of_the_draft_and_a_given_number_stays():
    formula = p("{{formula pump.SPF}}")
    own = [p("(", counter("Formel", shown), ")") for shown in "12"]
    write_draft(own[0], formula, p("{{formula pump.loss}}"), own[1], formula)

    with pytest.warns(heatkpi.Notice, match="F9"):
        fill()

    assert [line for line in lines() if line[0] == "("] == ["(1)", "(2)", "(4.2-2)", "(2)", "(4)"]
    assert xml().count("SEQ Formel") == 4


def test_a_given_number_that_word_also_counts_gets_a_notice():
    amend('"4.2-2"', '"1"')
    write_draft(p("{{formula pump.SPF}}"), p("{{formula pump.loss}}"))

    with pytest.warns(heatkpi.Notice, match=r"has Formula \(1\) twice"):
        fill()


def test_a_control_that_has_lost_its_frame_and_one_marker_is_reported_until_it_is_typed_again():
    write_draft(p("{{formula pump.SPF}}"), p("End"))
    fill()
    edit("<w:sdt>.*?<w:sdtContent>|</w:sdtContent></w:sdt>", "", 0)
    assert check() == ["up to date"]
    edit('<w:bookmarkStart [^>]*"_hkz[^>]*><w:bookmarkEnd [^>]*>', "")

    assert states(fill(overwrite=True)) == ["edited"]
    edit(r"</w:p><w:tbl>.*(?=</w:p><w:p [^>]*><w:r [^>]*><w:t [^>]*>End)", r("{{value W_aux}}"))
    assert (states(fill()), check()) == (["filled"], ["up to date"])


def test_a_signed_draft_is_refused():
    parts = parts_of(write_draft(*EVERY_KIND))
    kind = "http://schemas.openxmlformats.org/package/2006/relationships/digital-signature/origin"
    entry = f'<Relationship Id="s" Type="{kind}" Target="origin.sigs"/></Relationships>'
    listing = parts["_rels/.rels"].decode().replace("</Relationships>", entry)
    write_parts(parts | {"_rels/.rels": listing, "origin.sigs": b""}, "draft.docx")

    with pytest.raises(heatkpi.InputError, match="is signed"):
        fill()


def test_the_manual_shows_what_a_check_prints(cli):
    write_draft(heading("4 Calculation"), p("{{formula pump.SPF}}"), p("{{value pump.W_aux}}"))
    fill()
    edit(r">512\.5(?!.*>512)", ">500")
    amend()

    printed = cli("fill draft.docx --check --formulas pump.yaml").out

    assert f"{printed}```" in (ROOT / "docs/publishing/fill.md").read_text("utf-8"), printed


def test_a_refresh_touches_only_what_is_out_of_date(cli):
    write_draft(heading("4 Calculation"), *EVERY_KIND[:3])
    fill()
    amend()
    before = Path("draft.docx").read_bytes()

    run = cli("fill draft.docx --check --formulas pump.yaml")

    assert (run.status, Path("draft.docx").read_bytes()) == (1, before)
    assert run.out.startswith("out of date: formula pump.SPF (paragraph 2, under '4 Calculation')")
    assert states(fill()) == ["refreshed", *["up to date"] * 3]
    assert (
        xml().partition("</w:sdt>")[2] == parts_of(before)[MAIN].decode().partition("</w:sdt>")[2]
    )
    assert cli("fill draft.docx --check --formulas pump.yaml").status == 0


def _save_as_word_does():
    """Cuts and joins runs, adds properties, drops defaults, and counts the fields again."""
    edit(
        r"(<w:r>(?:<w:rPr>(?:(?!</w:r>).)*?</w:rPr>)?<w:t [^>]*>)(\w\w)(?=\w)",
        r"\1\2</w:t></w:r>\1",
        0,
    )
    edit("<w:r>(?!<w:rPr>)", '<w:r w:rsidRPr="00112233"><w:rPr><w:lang w:val="de-DE"/></w:rPr>', 0)
    edit("<w:p>", '<w:p w14:paraId="1A2B3C4D" w:rsidR="00112233">', 0)
    edit(r"<m:fPr></m:fPr>", "<m:fPr><m:ctrlPr><w:rPr><w:i/></w:rPr></m:ctrlPr></m:fPr>", 0)
    edit(r'<m:begChr m:val="\("/><m:endChr m:val="\)"/>', "", 0)
    edit(r'("separate"/></w:r>(?:(?!<w:t ).)*<w:t [^>]*>)\d', r"\g<1>17", 0)
    edit("</w:sdtPr>", "</w:sdtPr><w:sdtEndPr/>", 0)


def test_a_draft_that_word_saved_again_is_not_taken_for_edited():
    write_draft(*EVERY_KIND, p("{{formula pump.mixed}}"))
    fill()
    _save_as_word_does()
    saved = Path("draft.docx").read_bytes()

    assert states(fill()) == ["up to date"] * 7
    assert Path("draft.docx").read_bytes() == saved
    amend()
    assert check()[:4] == ["out of date", *["up to date"] * 3]


@pytest.mark.parametrize(
    ("block", "pattern"),
    [
        (
            table(p("{{formula pump.SPF}}")),
            r"(<w:tc>.*?</w:tcPr>)(<w:sdt>.*?<w:sdtContent>)(.*)(</w:sdtContent></w:sdt>)(</w:tc>)",
        ),
        (
            p("{{value pump.W_aux}}"),
            r"(<w:p [^>]*>)(<w:sdt>.*?<w:sdtContent>)(.*)(</w:sdtContent></w:sdt>)(</w:p>)",
        ),
    ],
    ids=["cell", "paragraph"],
)
def test_a_control_that_word_has_put_around_its_cell_or_paragraph_is_refreshed(block, pattern):
    write_draft(block, p("End"))
    fill()
    edit(pattern, r"\2\1\3\5\4")
    amend()
    amend("512.5", "0.85")

    assert states(fill()) == ["refreshed"]
    assert "0.85" in "".join(lines())


def test_a_draft_that_libreoffice_saved_again_is_still_told_from_an_edited_one(tmp_path):
    blocks = [*EVERY_KIND, p("{{formula pump.mixed}}"), table(p("{{formula pump.SPF}}"))]
    write_draft(*blocks, p(text_box(EVERY_KIND[0])))
    fill(decimal=",")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", "docx", "--outdir", "out"]
    subprocess.run([*command, "draft.docx"], check=True, timeout=300, capture_output=True)
    Path("out/draft.docx").replace("draft.docx")

    assert check() == ["up to date"] * 9
    edit(">3,5<", ">3,6<")
    amend()
    amend("512.5", "600")
    registry = heatkpi.load("pump.yaml")
    assert states(registry.fill("draft.docx", "draft.docx"))[:4] == [
        *("refreshed", "refreshed", "up to date", "edited")
    ]
    assert check() == [*["up to date"] * 3, "edited", *["up to date"] * 5]
    assert "".join(lines()).count("0,85") >= 2
    assert not re.search("0,95|512,5", "".join(lines()))
    assert any(line.startswith("The pumps use 600 kWh/a, and ") for line in lines())


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (">0.95<", ">0.97<"),
        (r"(<m:num>)(.*?)(</m:num><m:den>)(.*?)(</m:den>)", r"\1\4\3\2\5"),
        (r"<m:sSub>.*?<m:e>(.*?)</m:e><m:sub>(.*?)</m:sub></m:sSub>", r"\1\2"),
        ("delivered", "sold"),
        ('<w:vertAlign w:val="subscript"/>', ""),
        (r"<m:t [^>]*>0.95</m:t>", rf'<w:del w:id="90" {BY_ADA}>\g<0></w:del>'),
        ("</w:sdtContent>", p("A new sentence.") + "</w:sdtContent>"),
    ],
)
def test_an_edited_formula_is_reported_and_kept(cli, pattern, replacement):
    write_draft(p("{{formula pump.SPF}}"))
    fill()
    edit(pattern, replacement)
    edited = Path("draft.docx").read_bytes()
    amend()

    run = cli("fill draft.docx --output out.docx --formulas pump.yaml")

    assert (run.status, Path("out.docx").read_bytes()) == (1, edited)
    assert run.out.startswith("edited, and left as it is: formula pump.SPF")
    assert check() == ["edited"]
    (entry,) = fill(overwrite=True).entries
    assert (entry.state, "The draft had" in entry.remark) == ("overwritten", True)
    assert check() == ["up to date"]


def test_an_edit_that_the_formula_file_takes_over_is_up_to_date():
    write_draft(p("{{formula pump.SPF}}"))
    fill()
    edit(">0.95<", ">0.85<")
    amend()

    assert states(fill()) == ["up to date"]
    amend("0.85", "0.75")
    assert check() == ["out of date"]


def test_a_tracked_change_of_the_look_is_not_lost_in_silence():
    write_draft(p("{{value pump.W_aux}}"))
    fill()
    change = f'<w:rPr><w:b/><w:rPrChange w:id="90" {BY_ADA}><w:rPr/></w:rPrChange></w:rPr>'
    edit("<w:r>(?=<w:t)", f"<w:r>{change}")
    amend("512.5", "600")

    (kept,), (lost,) = fill().entries, fill(overwrite=True).entries

    assert (kept.ok, kept.remark.endswith("It holds tracked changes.")) == (False, True)
    assert lost.remark.endswith("It lost 1 tracked change.")


def _covered(start, end):
    return "".join(re.findall("<[wm]:t [^>]*>([^<]*)", xml().partition(start)[2].partition(end)[0]))


def test_comments_and_the_targets_of_cross_references_stay_on_their_words():
    write_draft(
        p("{{table pump.limit}}"), p(commented(r("{{formula pump.SPF}}"))), comments=COMMENTS
    )
    fill()
    edit(
        r'<w:r>(?:(?!<w:r>).)*>Table.*?"end"/></w:r>',
        r'<w:bookmarkStart w:id="90" w:name="_Ref1"/>\g<0><w:bookmarkEnd w:id="90"/>',
    )
    edit(r"<w:r>(?:(?!<w:r>).)*>4\.5</w:t></w:r>", commented(r"\g<0>", 91))
    amend("title: Limits", "title: Lowest values")
    amend("L: 4.5", "L: 4.75")
    amend()

    report = fill()

    assert [entry.remark for entry in report.entries] == [
        "It keeps 1 comment on its earlier content."
    ] * 2
    assert _covered('"_Ref1"/>', '<w:bookmarkEnd w:id="90"').replace("\xa0", " ") == "Table 1"
    assert _covered('Start w:id="91"', '<w:commentRangeEnd w:id="91"') == "4.75"
    assert "0.85" in _covered('commentRangeStart w:id="0"', '<w:commentRangeEnd w:id="0"')
    assert xml().count("<w:commentReference") == 2


@pytest.mark.filterwarnings("ignore::heatkpi.Notice")
def test_a_refresh_keeps_the_language_and_the_decimal_sign_and_new_placeholders_follow():
    write_draft(p("{{formula pump.SPF}}"), p("Later"))
    fill(lang="de")
    amend()
    edit("Later", "{{value pump.W_aux}}")

    assert states(fill()) == ["refreshed", "filled"]

    assert re.search("0,85.*Dabei ist.*Gelieferte Wärme.*512,5", "".join(lines()))
    fill(decimal=".")
    assert re.search(r"0\.85.*Gelieferte", "".join(lines()))
    fill(lang="en", decimal=",")
    assert re.search("0,85.*heat delivered", "".join(lines()))


def test_an_id_that_is_longer_than_a_tag_is_remembered():
    write_draft(p(f"{{{{formula pump.{LONG}}}}}"))
    fill()
    amend("2*SPF", "3*SPF")

    assert [(entry.state, entry.id) for entry in fill().entries] == [("refreshed", f"pump.{LONG}")]
    assert max(map(len, re.findall('<w:(?:tag|alias) w:val="(.*?)"', xml()))) == 64
    assert max(map(len, re.findall('w:name="(.*?)"', xml()))) <= 40


def test_a_control_whose_quantity_is_gone_is_reported_and_kept(cli):
    write_draft(p("{{table pump.limit}}"))
    fill()
    amend("limit", "bound")

    (entry,) = fill().entries

    assert (entry.state, entry.remark) == (
        "unknown",
        "It cannot be refreshed: pump no longer has it.",
    )
    assert "--formulas" in cli("fill draft.docx --check").out


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_other_prefixes_and_encodings(encoding):
    parts = parts_of(
        write_draft(p("Ü {{value pump.W_aux}} ü {{table pump.limit}} end"), EVERY_KIND[0])
    )
    text = re.sub(r"\bw(?=[:=])(?<!:w)", "n0", parts[MAIN].decode()).replace(
        "xmlns:w=", "xmlns:n0="
    )
    text = re.sub(' xmlns:m=".*?"', "", text).replace("UTF-8", encoding.removesuffix("-sig"))
    write_parts(parts | {MAIN: text.encode(encoding)}, "draft.docx")
    fill()
    amend()

    assert states(fill()) == ["up to date", "up to date", "refreshed"]
    assert lines()[0] == "Ü 512.5 kWh/a ü "


def test_every_bad_placeholder_is_listed_with_its_place_and_nothing_is_written(cli):
    plain = "<w:sdt><w:sdtPr><w:text/></w:sdtPr><w:sdtContent>{}</w:sdtContent></w:sdt>"
    write_draft(
        heading("4 Calculation"),
        p("{{formula pump.SFP}} {{fromula pump.SPF}} {{date}} {{value pump.W_aux}}"),
        p(text_box(p("{{symbols pumb}}"))),
        p("{{example pump.hose}} {{table pump.SPF}} {{value pump.Q}} {{formula}} {{value pump.W}"),
        p("<m:oMath><m:r><m:t>x={{value pump.W_aux}}</m:t></m:r></m:oMath>"),
        p(plain.format(r("{{value pump.W_aux}}"))),
    )

    run = cli("fill draft.docx --output out.docx --formulas pump.yaml")

    assert (run.status, run.err.count("draft.docx: error: "), run.out) == (2, 11, "")
    assert not Path("out.docx").exists()
    for wanted in [
        "paragraph 2, under '4 Calculation': '{{formula pump.SFP}}': unknown quantity 'pump.SFP'",
        *("Did you mean pump.SPF?", "Did you mean {{formula pump.SPF}}?", "Did you mean pump?"),
        *("paragraph 3, in a text box", "Did you mean pump.house?", "needs two braces"),
        *("stands in an equation", "for plain text"),
    ]:
        assert wanted in run.err


def test_damaged_and_protected_drafts_are_refused_and_stay_as_they_are(cli):
    whole = write_draft(*EVERY_KIND).read_bytes()
    lock = '<w:documentProtection w:edit="readOnly" w:enforcement="1"/>'
    files = {
        "is damaged": whole[: len(whole) // 2],
        "cannot be read as XML": write_draft("<w:p>").read_bytes(),
        "is not a Word file": b"{{formula pump.SPF}}",
        "is protected": write_draft(*EVERY_KIND, settings=lock).read_bytes(),
    }
    for message, content in files.items():
        Path("draft.docx").write_bytes(content)
        run = cli("fill draft.docx --output draft.docx --formulas pump.yaml")
        assert (run.status, message in run.err) == (2, True)
        assert Path("draft.docx").read_bytes() == content
    assert check() == ["not filled"] * 6


def test_a_full_disk_leaves_the_draft_whole(cli, monkeypatch):
    before = write_draft(*EVERY_KIND).read_bytes()

    def write_half(path, data):
        with path.open("wb") as file:
            file.write(data[:100])
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_half)
    run = cli("fill draft.docx --output draft.docx --formulas pump.yaml")

    assert (run.status, "No space left" in run.err) == (2, True)
    assert Path("draft.docx").read_bytes() == before
    assert sorted(map(str, Path().iterdir())) == ["draft.docx", "pump.yaml"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "needs a file to write"),
        ("--check --output out.docx", "takes no --output"),
        ("--output out.pdf", "end in .docx"),
    ],
)
def test_bad_flags(cli, flags, message):
    write_draft(*EVERY_KIND)

    assert message in cli(f"fill draft.docx {flags}").err


def test_neither_task_needs_lxml_or_python_docx():
    write_draft(*EVERY_KIND)
    code = (
        "import sys; sys.modules.update(lxml=None, docx=None); import heatkpi;"
        "heatkpi.load('pump.yaml').fill('draft.docx', 'out.docx');"
        "heatkpi.registry.write_redline('pump.yaml', 'pump.yaml', 'red.docx')"
    )

    subprocess.run([sys.executable, "-W", "ignore", "-c", code], check=True)

    assert Path("out.docx").exists()
    assert Path("red.docx").exists()


def test_a_check_spells_a_subscript_as_typed_and_counts_the_further_differences(cli):
    write_draft(p("{{symbols pump}}"))
    assert cli("fill draft.docx --output draft.docx --formulas pump.yaml").status == 0
    amended = METHOD.replace("title: Auxiliary energy", "title: Pump energy").replace("512", "600")
    Path("pump.yaml").write_text(amended, "utf-8")
    shown = cli("fill draft.docx --check --formulas pump.yaml").out
    assert "W_aux Pump energy" in shown
    assert "and differs in 1 more place." in shown


@pytest.mark.parametrize(("points", "is_broken"), [(420, False), (140, True)])
def test_a_formula_fits_a_text_box_of_the_old_kind(points, is_broken):
    amend("0.95*Q/(W + W_aux)", "0.95*Q/W + 0.125*Q/W_aux + 0.375")
    content = f"<v:textbox><w:txbxContent>{p('{{formula pump.SPF}}')}</w:txbxContent></v:textbox>"
    write_draft(
        p(f'<w:r><w:pict><v:rect style="width:{points}pt">{content}</v:rect></w:pict></w:r>')
    )
    fill()
    assert (b"<m:mr>" in parts_of("draft.docx")[MAIN]) == is_broken
