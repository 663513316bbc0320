"""A folder is written whole or not at all, and others' files stay."""

import json
import os

import pytest

import heatkpi
from heatkpi.outputs.whole_folders import RECORD, write_folder


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.name != RECORD)
    return {p.relative_to(folder).as_posix(): p.is_file() and p.read_bytes() for p in paths}


def test_our_stale_files_go_and_all_others_stay(tmp_path):
    write_folder(tmp_path, {"a": "1", "old/b": "2", "edited": "3"}, owner="html")
    write_folder(tmp_path, {"annex": b"4"})
    (tmp_path / "edited").write_bytes(b"mine now")
    (tmp_path / "CNAME").write_bytes(b"mine")

    write_folder(tmp_path, {"a": "ä\n"}, owner="html")

    expected = {"a": "ä\n".encode(), "annex": b"4", "edited": b"mine now", "CNAME": b"mine"}
    assert contents(tmp_path) == expected


@pytest.mark.parametrize("was_ours", [True, False])
def test_a_file_of_the_users_is_never_written_over(tmp_path, was_ours):
    if was_ours:
        write_folder(tmp_path, {"annex": "1"})
    (tmp_path / "annex").write_bytes(b"a day's work")

    with pytest.raises(heatkpi.Error, match="annex would be lost"):
        write_folder(tmp_path, {"first": "2", "annex": "2"})

    assert contents(tmp_path) == {"annex": b"a day's work"}


def test_other_line_ends_are_no_edit(tmp_path):
    write_folder(tmp_path, {"page": "1\n"})
    (tmp_path / "page").write_bytes(b"1\r\n")
    write_folder(tmp_path, {"page": "2\n"})
    assert contents(tmp_path) == {"page": b"2\n"}


@pytest.mark.parametrize("failing", range(8))
def test_a_failure_at_any_move_leaves_the_folder_as_it_was(tmp_path, monkeypatch, failing):
    write_folder(tmp_path, {"a": "1", "b": "1", "stale": "1"}, owner="html")
    before, record = contents(tmp_path), (tmp_path / RECORD).read_bytes()
    moves, replace = iter(range(100)), os.replace

    def locked(source, target):
        if next(moves) == failing:
            raise PermissionError(13, "It is open in Word")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(heatkpi.Error, match="It is open in Word"):
        write_folder(tmp_path, {"a": "2", "new/c": "2", "b": "2"}, owner="html")

    assert (contents(tmp_path), (tmp_path / RECORD).read_bytes()) == (before, record)


def test_the_record_cannot_remove_a_file_outside_the_folder(tmp_path):
    write_folder(site := tmp_path / "site", {"a": "1"}, owner="html")
    (tmp_path / "a").write_bytes(b"1")
    entry = json.loads((site / RECORD).read_bytes())["a"]
    (site / RECORD).write_text(json.dumps({"../a": entry}), "utf-8")

    write_folder(site, {"b": "2"}, owner="html")

    assert (tmp_path / "a").exists()


@pytest.mark.parametrize("record", [b"", b"[1]", b'{"a": 1}', b"\xff"])
def test_a_damaged_record_claims_nothing(tmp_path, record):
    (tmp_path / RECORD).write_bytes(record)
    (tmp_path / "a").write_bytes(b"mine")
    write_folder(tmp_path, {"b": "2"}, owner="html")
    assert contents(tmp_path) == {"a": b"mine", "b": b"2"}


def test_a_file_in_the_folders_place_is_refused(tmp_path):
    (tmp_path / "site").write_bytes(b"mine")
    with pytest.raises(heatkpi.Error, match="is not a folder"):
        write_folder(tmp_path / "site" / "inner", {"a": "1"})
