"""Rewords the messages that name a command or a flag, since the page's user has no terminal."""

import re

_ELSEWHERE = "on the command line"
# From a pattern to what the page says in its place.
_WORDS = {
    r"`eval --explain` shows": "In the calculator, “Steps” shows",
    r"`heatkpi list \w+` shows what there is": "“Find” shows what there is",
    r"`heatkpi list (\w+)` shows": r"Open \1 from the start page to see",
    r"Run `heatkpi check`": "Run the check",
    r"`heatkpi check \w+` says": "The check says",
    r"add --overwrite": "tick “Replace edits in my draft”",
    r"without --annex": "without an annex letter",
    r"--annex ([A-Z])": r"\1",
    r"add --formulas DIR": "open its files together with these",
    r"load its folder": "open that method's files together with these",
    r" A file whose rows run along the axis is read with --series\.": "",
    r", or a column of a file that --series reads": "",
    r"With --length, this": "With your own numbers of rows, this",
    r"export with --length (\w+=N)": r"write \1 under “Rows in the workbook”",
    r"Export again with your own numbers": "Write your own under “Rows in the workbook”",
    r"Add (?=--length)": "Under “Rows in the workbook”, write ",
    r"--length ([\w.]+=\w+)": r"\1",
    r"folder original and folder amended": "the original and your files",
    r"(?<=Both need the same name after `method:`)": ", or choose “Make these files the original”",
    r"(?m)^notice: ": "Note: ",
    r"with --target": rf"\g<0> {_ELSEWHERE}",
    r"export to python, js or c": rf"\g<0> {_ELSEWHERE}",
}


def for_the_page(text: str) -> str:
    for pattern, words in _WORDS.items():
        text = re.sub(pattern, words, text)
    return text


def told(message: str, mend: str) -> dict[str, str]:
    return {"message": for_the_page(message), "mend": for_the_page(mend)}
