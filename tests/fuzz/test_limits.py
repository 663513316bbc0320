"""The limits that are quick to reach. limits.py tries the others too."""

import pytest
from fuzz.limit_files import LIMITS
from support import load_files

import heatkpi

SLOW = ("keys and values", "quantities", "characters of a method", "longest chain", "steps")


@pytest.mark.parametrize("name", [name for name in LIMITS if name not in SLOW])
def test_a_limit_is_where_the_manual_says(name):
    make, largest, step = LIMITS[name]
    assert load_files(demo=make(largest)).evaluate("demo.y", {})["y"] > 0
    with pytest.raises(heatkpi.Error, match="limit of"):
        load_files(demo=make(largest + step)).evaluate("demo.y", {})


def test_the_deepest_nesting_of_calls_is_set_without_stalling(tmp_path):
    make, largest, _ = LIMITS["nested calls"]
    registry = load_files(demo=make(largest))
    with pytest.raises(heatkpi.Error, match="limit of a Word file"):
        registry.docs(tmp_path / "out", to="docx")
    (page,) = registry.docs(tmp_path / "out", to="md")
    assert page.read_text("utf-8").count("min") >= largest - 1
