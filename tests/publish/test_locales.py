"""Documents in German and French, and with a decimal comma."""

import html
import re
import subprocess
import sys
import threading
import zipfile
from pathlib import Path

import messages
import pytest
from support import demo, program

import heatkpi
from heatkpi.language.units import read_unit
from heatkpi.locales import (
    current_language,
    gettext,
    in_quotes,
    list_text,
    localized,
    ngettext,
    number_text,
    phrase,
)
from heatkpi.publish.documents.blocks import plain_text
from heatkpi.publish.documents.phrases import padded
from heatkpi.publish.documents.structure import EXPLAINED, _explained
from heatkpi.typeset import calls
from heatkpi.typeset.amounts import amount, number, unit_math
from heatkpi.typeset.latex import latex
from heatkpi.typeset.mathml import mathml
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.omml import omml
from heatkpi.typeset.plain import plain
from heatkpi.typeset.typst import typst

languages = pytest.mark.parametrize("language", messages.TRANSLATED)
MEND = "run `python tests/messages.py`, and fill in the empty entries"


def forms(text):
    return text if isinstance(text, tuple | list) else (text,)


def entries(language):
    return [each for each in messages.catalogue(language) if each.id]


def translations(language):
    return [form for each in entries(language) for form in forms(each.string)]


@languages
def test_every_message_has_a_translation_and_every_translation_a_use(language):
    done = {(each.context, each.id) for each in entries(language) if all(forms(each.string))}
    assert done == set(messages.messages()), MEND
    assert not [each.id for each in entries(language) if each.fuzzy]


@languages
def test_a_translation_has_the_placeholders_of_its_message(language):
    for each in entries(language):
        for message, translated in zip(forms(each.id), forms(each.string), strict=True):
            wanted, found = (set(re.findall(r"\{[^{}]*\}?", t)) for t in (message, translated))
            assert found == wanted, message


@languages
def test_a_catalogue_says_that_a_model_wrote_it(language):
    assert "Model-written" in messages.catalogue(language).header_comment


def test_each_language_has_its_own_quotation_marks_and_spacing():
    assert not [text for text in translations("de") if re.search('[”«»"]', text)]
    wrong = "[“”„\"']|[^\u00a0][:;?!»](?!/)|«[^\u00a0]"
    assert not [text for text in translations("fr") if re.search(wrong, text)]


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", ["“M”", "a, b or c", "0 values", "1 value", "1.5"]),
        ("de", ["„M“", "a, b oder c", "0 Werte", "1 Wert", "1,5"]),
        ("fr", ["«\u00a0M\u00a0»", "a, b ou c", "0 valeur", "1 valeur", "1,5"]),
    ],
)
def test_quotes_lists_plurals_and_the_decimal_sign_follow_the_language(language, expected):
    with localized(language):
        counts = [ngettext("{count} value", "{count} values", n) for n in (0, 1)]
        assert [in_quotes("M"), list_text("abc", "or"), *counts, number_text("1.5")] == expected


def test_a_value_that_looks_like_a_placeholder_stays_text():
    with localized("de"):
        assert list_text(["{p1}", "{0}", "%s"]) == "{p1}, {0} und %s"
        assert gettext("{source} to {sink}", source="{sink}", sink="B") == "von {sink} nach B"
        assert phrase("{a} {b}", a="{b}", b=(1, 2)) == ("{b}", " ", 1, 2)


@pytest.mark.parametrize(
    ("settings", "words"), [(("es",), "Use en, de or fr"), (("de", ";"), "not a decimal sign")]
)
def test_an_unknown_language_or_sign_is_refused(settings, words):
    with pytest.raises(heatkpi.InputError, match=words), localized(*settings):
        pass


def test_threads_keep_their_own_language():
    both_inside, seen = threading.Barrier(2, timeout=30), {}

    def write(language):
        with localized(language):
            both_inside.wait()
            seen[language] = gettext("otherwise")
            both_inside.wait()

    threads = [threading.Thread(target=write, args=(each,)) for each in ("de", "fr")]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert (seen, current_language()) == ({"de": "sonst", "fr": "sinon"}, "en")


def test_english_does_not_load_babel():
    code = (
        "import sys; from heatkpi.locales import *\n"
        "with localized('en', ','):\n"
        "    print(list_text('ab'), ngettext('x', 'xs', 2), number_text('0.5'))\n"
        "print('babel' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == ["a and b xs 0,5", "False"]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("23456", "23 456"),
        ("2345", "2 345"),
        ("2.345", "2,345"),
        ("2.3456", "2,345 6"),
        ("-123456.34567", "-123 456,345 67"),
        ("4.2-2", "4.2-2"),
        ("B.1", "B.1"),
    ],
)
def test_digits_are_grouped_in_threes_from_the_comma(typed, expected):
    with localized(decimal=","):
        assert number_text(typed) == expected.replace(" ", "\u202f")
    with localized("de", "."):
        assert number_text(typed) == typed


def test_a_column_is_padded_before_it_is_grouped():
    with localized("de"):
        column = padded([number_text("1234.5"), "−2", number_text("0.0625"), "wahr"])
    assert [each.replace("\u202f", " ") for each in column] == [
        "1 234,500 0",
        "−2,000 0",
        "0,062 5",
        "wahr",
    ]


def test_no_notation_takes_the_comma_for_punctuation():
    with localized(decimal=","):
        math = number("1234.5")
    assert latex(math) == r"1\,234{,}5"
    assert "<mn>1\u202f234,5</mn>" in mathml(math)
    assert typst(math) == 'upright("1\u202f234,5")'
    assert re.findall("<m:nor/>|(?<=>)[^<>]+(?=</m:t>)", omml(math)) == ["<m:nor/>", "1\u202f234,5"]


def test_powers_of_ten_and_of_units_have_the_comma():
    with localized("fr"):
        assert plain(amount(2.5e-7, read_unit("m"))) == "2,5 × 10^(−7) m"
        assert plain(unit_math(read_unit("m**0.5"))) == "m^0,5"


FORMULAS = """
    x: {}
    a_1_2: {}
    c: {choices: [p, q, r]}
    s: {axes: k, default: [1, 2.5]}
    y0: {expr: "Min(1, 5) + Max(x, 1.5) + twice(2, 0.5) + a_1_2"}
    y1: {expr: "Piecewise((0.5, x > 1 and not x > 2 or given(x)), (mean(s, where=s > 1), True))"}
    y2: {by: c, values: {"p, r": 0.1*x, q: 5}}
"""
REST = "axes: {k: {}}\nfunctions: {twice: {of: [u, v], expr: 2*u*v}}"


@pytest.mark.parametrize(
    ("language", "id", "expected"),
    [
        ("en", "y0", "min(1; 5) + max(x; 1,5) + twice(2; 0,5) + a_1;2"),
        ("en", "s", "(1; 2,5)"),
        ("de", "y2", "{0,1 · x wenn c ∈ {„p“; „r“}; 5 wenn c = „q“}"),
        (
            "de",
            "y1",
            "{0,5 wenn (x > 1 und nicht (x > 2)) oder angegeben(x); "
            "Mittelwert_k(s; sofern s > 1) sonst}",
        ),
        (
            "fr",
            "y1",
            "{0,5 si (x > 1 et non (x > 2)) ou fourni(x); moyenne_k(s; lorsque s > 1) sinon}",
        ),
    ],
)
def test_a_formula_has_its_language_and_semicolons_between_numbers(language, id, expected):
    catalogue = demo(FORMULAS, REST)._library.catalogue(["demo"])
    with localized(language, ","):
        tree = catalogue.quantity(f"demo.{id}").definition.tree
        shown = plain(Notation(catalogue, "demo").formula(tree))
    assert shown == expected


@pytest.mark.parametrize("language", ["en", *messages.TRANSLATED])
def test_the_notation_explains_a_function_under_the_name_that_formulas_show(language):
    with localized(language, ","):
        for function in set(EXPLAINED) - {"reference", "under", "previous", "at"}:
            name, arguments = re.match(r"(\w+)\((.*?)\)", plain_text(_explained(function))).groups()
            assert name == calls._name(function).text
            assert "," not in arguments


# The author's own words are in no language, so any other word is the document's.
NEUTRAL = """
method: zz
title: Zaa
source: Zab
units: {zuu: 2.5 kWh}
axes:
  zk: {title: Zac, labels: [za, zb]}
  zm: {title: Zad}
components: {ZA: Zae, ZB: Zaf}
flows: [{from: ZA, to: ZB, quantity: Q}]
boundaries:
  zin: {title: Zag, inside: [ZA], shared: [ZB]}
  zout: {title: Zah, contains: [zin], inside: [ZA, ZB]}
functions:
  zf: {title: Zai, of: [u], expr: 1.5*u}
quantities:
  c: {title: Zaj, choices: [zp, zq], default: zp}
  b: {title: Zbb, choices: [false, true], default: true}
  Q: {title: Zak, unit: kWh_th/a, range: {min: 0.5, max: 12345.5}, typical: [1.5, 9.5]}
  W: {title: Zal, unit: kWh_el/a, boundaries: [zin, zout], range: {above: 0}}
  T: {title: Zam, unit: degC, default: 20.5}
  t: {title: Zba, unit: a, default: "2*k*1[a]"}
  k: {title: Zan, value: 0.95, ref: Zao, evidence: inferred}
  f: {title: Zap, by: c, values: {zp: 0.25, zq: 1.125}}
  g: {title: Zaq, by: b, values: {false: 0.5, true: 1.5}}
  s: {title: Zar, axes: zk, value: [0.5, 1234.75]}
  r: {title: Zas, axes: zm, default: [1.5, 2.5]}
  n: {title: Zat, expr: 0.1*T, numeric_in: {T: degC}, round_to: 0.5, applies_when: b}
  y:
    title: Zau
    expr: "Piecewise((mean(s), b and not c == 'zq'), (zf(round(sum(r), 1)), True))"
    warnings: [{when: y > 700.5, message: Zav}]
  SPF: {title: Zaw, expr: k*f*g*Q/W, boundaries: [zin, zout], number: "4.2-2"}
variants:
  zv: {title: Zax, set: {k: 0.85}}
claims:
  zc: {title: Zay, statement: SPF.zin > 0, when: "Q > 1.5[kWh_th/a]"}
  zd: {title: Zaz, statement: k*f > 0.5, expect: refuted}
errata:
  ze: {title: Zbc, description: Zbd, quantities: [k], variant: zv, claim: zd}
examples:
  zx:
    title: Zbe
    inputs: {Q: 1000.5, W.zin: 250.5}
    expect: {SPF.zin: 1.422866766, y: 617.625}
"""
INTERNATIONAL = {"heatkpi", "kwh", "mj", "min", "max", "ref", "svg"}


def words_of(text):
    return set(re.findall(r"[^\W\d_]{2,}", re.sub(r"\b[0-9a-f]{8,}\b", "", text.lower())))


def text_of(path):
    """What a reader sees."""
    if path.suffix == ".md":
        figures = "".join(each.read_text("utf-8") for each in path.parent.rglob("*.svg"))
        markup = r"<[^>]*>|\]\([^)]*\)|\\(?:begin|end)\{\w+\}(?:\{\w+\})?|\\[a-zA-Z]+|`[^`]*`"
        return html.unescape(re.sub(markup, " ", path.read_text("utf-8") + figures))
    with zipfile.ZipFile(path) as package:
        xml = "".join(package.read(n).decode() for n in package.namelist() if n.endswith(".xml"))
    return html.unescape(" ".join(re.findall(r"<[wm]:t(?: [^>]*)?>([^<]*)", xml)))


@pytest.mark.parametrize(
    ("language", "to", "flags"),
    [("de", "docx", ""), ("de", "docx", "--annex B"), ("de", "md", "--annex B"), ("fr", "md", "")],
)
def test_no_english_word_and_no_decimal_point_is_left(cli, language, to, flags):
    Path("zz.yaml").write_text(NEUTRAL, "utf-8")
    run = cli(f"docs zz --formulas zz.yaml --output out --to {to} --lang {language} {flags}")
    assert run.status == 0, run.err
    path = Path("out", f"zz.{to}")
    text = text_of(path)
    own = {word for word in words_of(NEUTRAL) if word[0] == "z"} | {
        "spf",
        "th",
        "el",
        "fuel",
        "prim",
    }
    translated = words_of(re.sub(r"\{\w+\}", " ", " ".join(translations(language))))
    assert words_of(text) - translated - own - INTERNATIONAL == set()
    for value in ("0.95", "0.25", "1.125", "20.5", "234.75", "250.5", "617.6", "700.5"):
        assert value not in text
    assert "1,125" in text
    assert "4.2-2" in text


def test_no_english_word_is_left_in_a_pdf(cli):
    """Its text runs symbols together, so the test looks for the words of the English messages."""
    Path("zz.yaml").write_text(NEUTRAL, "utf-8")
    assert cli("docs zz --formulas zz.yaml --output out --to pdf --lang de").status == 0
    command = [program("pdftotext"), "-enc", "UTF-8", "out/zz.pdf", "-"]
    shown = words_of(subprocess.run(command, capture_output=True, check=True).stdout.decode())
    english = words_of(" ".join(form for each in entries("de") for form in forms(each.id)))
    german = words_of(re.sub(r"\{\w+\}", " ", " ".join(translations("de"))))
    assert shown & english - german == set()
    assert {"dabei", "sonst", "inhalt"} <= shown


def test_an_error_stays_english(cli):
    run = cli("docs tms --output out --to md --lang de")
    assert "unknown method 'tms'" in run.err
    assert current_language() == "en"
