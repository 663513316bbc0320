"""However a formula file is damaged, it loads and runs or gives a heatkpi.Error."""

import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, load_files

import heatkpi

MANUAL = "".join(
    (ROOT / "docs/writing" / page).read_text("utf-8") for page in ("language.md", "series.md")
)
FILES = re.findall(r"```yaml\n(method: .*?)```", MANUAL, re.DOTALL)
PIECES = [*"[]{}(),:-*&!%#\"'\n\t 0^/.", "undefined", "True", "1e308", "[]", "{}", "sum", "°C", ""]


@pytest.mark.filterwarnings("ignore::heatkpi.Notice")
@settings(max_examples=400)
@given(st.sampled_from(FILES), st.randoms(use_true_random=False))
def test_a_damaged_file_never_gives_a_traceback(text, rng):
    words = re.findall(r"\w+|\W", text)
    for _ in range(rng.randint(1, 3)):
        words[rng.randrange(len(words))] = rng.choice(rng.choice([PIECES, words]))
    try:
        registry = load_files(damaged="".join(words))
    except heatkpi.FileError as error:
        faults = error.faults
    else:
        faults = ()
        for name in set(registry.methods) - set(heatkpi.load().methods):
            quantities = registry.method(name).quantities.values()
            inputs = {q.id: (*q.choices, 1)[0] for q in quantities if not q.definition}
            with suppress(heatkpi.InputError):
                registry.evaluate(name, inputs).explain()
    assert all(fault.place.file and fault.message and fault.mend for fault in faults)
