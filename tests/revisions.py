"""Accepts or rejects all tracked changes of a Word file, as ECMA-376 Part 1, 17.13.5 describes.

It shares no code with the package, so that it can judge a redline.
"""

from lxml import etree
from ooxml import W, parts_of

M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
CHANGES = [f"{W}{name}Change" for name in ("pPr", "tblPr", "trPr", "tcPr", "tblGrid")]


def body_of(file):
    return etree.fromstring(parts_of(file)["word/document.xml"]).find(f"{W}body")


def resolved(body, accept):
    """Changes the body in place, and gives it."""
    stays, goes = (f"{W}ins", f"{W}del") if accept else (f"{W}del", f"{W}ins")
    joined = []
    for mark in list(body.iter(goes)):
        parent = mark.getparent()
        if parent.tag == f"{W}trPr":
            _remove(parent.getparent())
        elif parent.tag in (f"{M}ctrlPr", f"{W}rPr"):
            joined.append(parent.getparent().getparent())
        else:
            _remove(mark)
    for node in (each for each in reversed(joined) if body in each.iterancestors()):
        # Word would join what is left with the next paragraph, or show it without its structure.
        assert not "".join(t.text or "" for t in node.iter(f"{W}t", f"{W}delText", f"{M}t"))
        _remove(node)
    etree.strip_tags(body, stays)
    for node in body.iter(f"{W}delText", f"{W}delInstrText"):
        node.tag = node.tag.replace("delText", "t").replace("delInstr", "instr")
    for change in list(body.iter(*CHANGES)):
        parent = change.getparent()
        parent[:] = [each for each in parent if each is not change] if accept else list(change[0])
    for table in list(body.iter(f"{W}tbl")):
        if table.find(f"{W}tr") is None:
            _remove(table)
    return body


def _remove(node):
    node.getparent().remove(node)


def canonical(body):
    """A line for each paragraph and table, with all its XML but the cuts between runs."""
    for control in list(body.iter(f"{M}ctrlPr")):
        _remove(control)
    etree.strip_elements(body, f"{W}bookmarkStart", f"{W}bookmarkEnd")
    empty = [f"{W}{name}" for name in ("rPr", "pPr", "trPr", "hyperlink")] + [f"{M}oMath"]
    for node in reversed(list(body.iter(*empty))):
        if not len(node):
            _remove(node)
    return ["".join(_tokens(block)) for block in body]


def _tokens(node):
    name = etree.QName(node).localname
    if node.tag == f"{W}r":
        look = "".join(token for each in node.findall(f"{W}rPr/*") for token in _tokens(each))
        for child in node:
            if child.tag == f"{W}t":
                yield from (character + look for character in child.text)
            elif child.tag != f"{W}rPr":
                yield from _tokens(child)
    elif node.tag == f"{W}hyperlink":
        for child in node:
            yield from (f"{token}→{node.get(f'{W}anchor')}" for token in _tokens(child))
    else:
        settings = " ".join(f"{etree.QName(k).localname}={v}" for k, v in sorted(node.items()))
        yield f"<{name} {settings}>{node.text or ''}"
        for child in node:
            yield from _tokens(child)
        yield "</>"


def marked(body, tag):
    """The text of each insertion or deletion. Those that touch count as one."""
    texts, is_open = [], False
    for node in body.iter(f"{W}t", f"{W}delText", f"{M}t", f"{W}p"):
        is_in = node.tag != f"{W}p" and next(node.iterancestors(W + tag), None) is not None
        if is_in:
            texts += [] if is_open else [""]
            texts[-1] += node.text or ""
        is_open = is_in
    return texts
