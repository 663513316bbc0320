"""Runs the examples in the README and the manual."""

import doctest
import re
import shutil
from pathlib import Path

import pytest
from support import ROOT

import heatkpi
from heatkpi.cli.arguments import COMMANDS, parser_of
from heatkpi.language import file_format, limits
from heatkpi.language.shapes import Entry, keys_of

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MANUAL = "".join(page.read_text("utf-8") for page in PAGES)


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def pages_with(pattern):
    pages = [page for page in PAGES if re.search(pattern, page.read_text("utf-8"))]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def write_files(page):
    """A block whose first line is `# name.ext` is a file that the page's commands read."""
    shutil.copytree(ROOT / "examples", "examples")
    for block in blocks(page, r"\w+"):
        if named := re.match(r"# (\w+\.\w+)\n", block):
            Path(named[1]).write_text(block[named.end() :], "utf-8")


@pages_with("```yaml\n(method|extends):")
def test_the_formula_files_load_and_check_clean(page, tmp_path):
    for number, block in enumerate(blocks(page, "yaml")):
        if block.startswith(("method:", "extends:")):
            (tmp_path / f"{number}.yaml").write_text(block, "utf-8")
    assert heatkpi.load(tmp_path).check().findings == []


@pages_with("```console")
def test_the_commands_print_what_is_shown(page, cli):
    write_files(page)
    for block in blocks(page, "console"):
        for command, shown in re.findall(
            r"^\$ heatkpi (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE
        ):
            run = cli(command)
            printed = run.out + run.err
            assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@pages_with("```pycon")
def test_the_python_examples_give_what_is_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_files(page)
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def test_the_readmes_commands_work(cli):
    write_files(PAGES[0])
    first, *others = re.findall(r"heatkpi ([^#&\n]+)", "".join(blocks(PAGES[0], "sh")))
    assert cli(first).out.startswith(blocks(PAGES[0], "text")[0])
    assert [cli(command).status for command in others] == [0] * len(others)


def test_the_readmes_test_command_is_the_one_that_ci_runs():
    last_line = (ROOT / ".ci/run").read_text("utf-8").splitlines()[-1]
    assert f"{last_line}\n" in blocks(PAGES[0], "sh")


def test_every_link_leads_somewhere():
    prose = {page: re.sub("(?s)```.*?```|`[^`\n]*`", "", page.read_text("utf-8")) for page in PAGES}
    links = [(p, link) for p in PAGES for link in re.findall(r"\]\((?!https:)([^)#]+)", prose[p])]
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def test_every_key_flag_and_limit_is_in_the_manual():
    entries = [
        e for e in vars(file_format).values() if isinstance(e, type) and issubclass(e, Entry)
    ]
    keys = {key for entry in entries for key in keys_of(entry)}
    assert [key for key in keys if not re.search(rf"`{key}\b|\b{key}:", MANUAL)] == []
    flags = {
        flag
        for name in COMMANDS
        for flag in re.findall(r"--[\w-]+", parser_of(name).format_usage())
    }
    assert [flag for flag in flags if flag not in MANUAL] == []
    numbers = {name: value for name, value in vars(limits).items() if name.isupper()}
    assert [name for name, value in numbers.items() if f"{value:,}" not in MANUAL] == []
