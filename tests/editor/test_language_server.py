"""`heatkpi lsp` as an editor meets it: a process that talks on standard input and output."""

import json
import subprocess
import sys
from itertools import count

import pytest

MAIN = "method: demo\nquantities:\n  Q: {title: Wärme 🔥, unit: kWh}\n"
MORE = "method: demo\nquantities:\n  twice: {title: 🔥, unit: kWh, expr: 2*Q}\n"


class Editor:
    def __init__(self, process):
        self._process, self._ids = process, count(1)

    def tell(self, method, params, **more):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self._process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self._process.stdin.flush()

    def await_message(self, is_wanted):
        while True:
            head = dict(line.split(b": ") for line in iter(self._line, b""))
            message = json.loads(self._process.stdout.read(int(head[b"Content-Length"])))
            if is_wanted(message):
                return message

    def ask(self, method, params):
        self.tell(method, params, id=(id := next(self._ids)))
        return self.await_message(lambda message: message.get("id") == id)

    def open(self, uri, text):
        document = {"uri": uri, "languageId": "yaml", "version": 1, "text": text}
        self.tell("textDocument/didOpen", {"textDocument": document})

    def faults_in(self, uri):
        message = self.await_message(lambda each: each.get("params", {}).get("uri") == uri)
        return message["params"]["diagnostics"]

    def _line(self):
        return self._process.stdout.readline().strip()


@pytest.fixture
def editor():
    pytest.importorskip("pygls")
    command = [sys.executable, "-m", "heatkpi", "lsp", "--stdio"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        editor = Editor(process)
        try:
            editor.ask("initialize", {"processId": None, "rootUri": None, "capabilities": {}})
            editor.tell("initialized", {})
            yield editor
            editor.ask("shutdown", None)
            editor.tell("exit", None)
            assert process.wait(20) == 0
        finally:
            process.kill()


def test_an_editor_gets_faults_completion_hover_definition_and_rename(editor, tmp_path):
    (tmp_path / "parts").mkdir()
    main, more = tmp_path / "main.yaml", tmp_path / "parts" / "more.yaml"
    main.write_bytes(MAIN.encode("utf-16"))
    more.write_text(MORE, "utf-8")
    (tmp_path / "settings.yaml").write_text("- not [ours")
    document = {"uri": more.as_uri()}
    editor.open(more.as_uri(), MORE.replace("2*Q", "2*q"))
    (fault,) = editor.faults_in(more.as_uri())
    # An editor counts the flame as two characters.
    cursor = {"line": 2, "character": MORE.split("\n")[2].index("Q") + 1}
    assert (fault["range"]["start"], "Did you mean Q?" in fault["message"]) == (cursor, True)

    change = {"textDocument": {**document, "version": 2}, "contentChanges": [{"text": MORE}]}
    editor.tell("textDocument/didChange", change)
    assert editor.faults_in(more.as_uri()) == []

    def ask(what, **more):
        return editor.ask(
            f"textDocument/{what}", {"textDocument": document, "position": cursor, **more}
        )

    assert ask("hover")["result"]["contents"]["value"] == "quantity demo.Q\nWärme 🔥\nUnit: kWh"
    assert ask("definition")["result"]["uri"] == main.as_uri()
    assert ask("completion")["result"][0]["textEdit"]["range"]["start"] == cursor
    assert len(ask("references", context={"includeDeclaration": True})["result"]) == 2
    changes = ask("rename", newName="Q_H")["result"]["changes"]
    assert changes.keys() == {main.as_uri(), more.as_uri()}
    assert changes[more.as_uri()][0]["range"]["start"] == cursor
    assert "already" in ask("rename", newName="twice")["error"]["message"]


def test_only_formula_files_get_help_also_when_broken_or_not_yet_saved(editor, tmp_path):
    def ask(what, uri, line=0, character=0, **more):
        at = {"textDocument": {"uri": uri}, "position": {"line": line, "character": character}}
        return editor.ask(f"textDocument/{what}", at | more)

    main, new = tmp_path / "a" / "main.yaml", (tmp_path / "a" / "parts" / "new.yaml").as_uri()
    main.parent.mkdir()
    main.write_text(MAIN, "utf-8")
    others = {
        main.with_name("jobs.yaml").as_uri(): "\na: 1\n---\nb: !Ref a\n",
        main.with_name("old.yaml").as_uri().replace("file:", "git:"): MAIN,
        "untitled:Untitled-1": MAIN,
    }
    for uri, text in others.items():
        editor.open(uri, text)
        assert ask("completion", uri)["result"] == []
    editor.open(new, MORE.replace("\n", "\r"))
    assert editor.faults_in(new) == []
    assert len(ask("rename", new, 2, 2, newName="double")["result"]["changes"][new]) == 1

    main.write_text(MAIN.replace("Q", "R"), "utf-8")
    editor.tell("workspace/didChangeWatchedFiles", {"changes": [{"uri": main.as_uri(), "type": 2}]})
    assert "unknown name 'Q'" in editor.faults_in(new)[0]["message"]

    editor.open(broken := (tmp_path / "b" / "b.yaml").as_uri(), "method: b\ntitle: [\n")
    assert "not valid YAML" in editor.faults_in(broken)[0]["message"]
    assert "Mend its faults" in ask("rename", broken, newName="c")["error"]["message"]
    editor.open(empty := (tmp_path / "b" / "c.yaml").as_uri(), "")
    assert ask("completion", empty)["result"][0]["label"] == "method"
