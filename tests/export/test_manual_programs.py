"""The programs in the pages on exported code print what the pages show."""

import re
import subprocess
import sys

import pytest
from support import ROOT, program


@pytest.mark.parametrize("language", ["python", "js", "c"])
def test_the_example_prints_what_is_shown(language, cli, tmp_path):
    page = (ROOT / "docs/plugging-in" / f"export-{language}.md").read_text("utf-8")
    assert cli(re.search(r"^\$ heatkpi (.*)", page, re.MULTILINE)[1]).status == 0
    programs = re.findall(rf"```{language}\n(?://|#) (\S+)\n(.*?)```", page, re.DOTALL)
    outputs = re.findall(r"```text\n(.*?)```", page, re.DOTALL)
    assert programs
    for (name, code), shown in zip(programs, outputs, strict=True):
        (tmp_path / name).write_text(code, "utf-8")
        if language == "c":
            subprocess.run([program("gcc"), name, "solar.c", "-lm", "-o", "rate"], check=True)
            command = [tmp_path / "rate"]
        else:
            command = [program("node") if language == "js" else sys.executable, name]
        assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == shown
