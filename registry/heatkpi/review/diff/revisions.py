"""Copies formula files out of a git revision. Only commands that read are used."""

import io
import os
import subprocess
from pathlib import Path

from heatkpi.errors import InputError

_SECONDS = 60


def _git(folder: Path, *words: str, given: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    command = ["git", "-C", str(folder), *words]
    try:
        return subprocess.run(command, input=given, capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired:
        raise InputError(f"git did not answer in {_SECONDS} s", "Compare two folders.") from None
    except OSError as error:
        return subprocess.CompletedProcess(command, 127, b"", f"git cannot run: {error}".encode())


def _nearest_folder(path: Path) -> Path:
    whole = path.resolve()
    return next((each for each in (whole, *whole.parents) if os.path.isdir(each)), whole)


def obstacle(revision: str, path: Path) -> str:
    """Why the repository around `path` has no such revision, or nothing if it has."""
    folder = _nearest_folder(path)
    if (found := _git(folder, "rev-parse", "--git-dir")).returncode:
        reason = found.stderr.decode(errors="replace").strip().partition("\n")[0]
        return f"{folder} is not in a git repository" if "not a git repo" in reason else reason
    # git would take a leading dash for an option.
    if revision.startswith("-") or not revision.isprintable() or not _tree(revision, folder):
        return f"the git repository of {folder} has no such revision"
    return ""


def _tree(revision: str, folder: Path) -> str:
    found = _git(folder, "rev-parse", "--verify", "--quiet", f"{revision}^{{tree}}")
    return "" if found.returncode else found.stdout.decode().strip()


def top_of(path: Path) -> Path:
    found = _git(_nearest_folder(path), "rev-parse", "--show-toplevel")
    return Path(found.stdout.decode(errors="replace").strip()).resolve()


def copied(revision: str, path: Path, into: Path) -> Path | None:
    """The copy of a folder or file as the revision has it, or None if it had no YAML there."""
    if obstacle(revision, path):
        return None
    top = top_of(path)
    if not path.resolve().is_relative_to(top):
        return None
    inner = path.resolve().relative_to(top)
    words = ("--literal-pathspecs", "ls-tree", "-r", "-z", _tree(revision, top))
    listed = _git(top, *words, "--", inner.as_posix()).stdout.decode(errors="replace")
    blobs = {}
    for entry in filter(None, listed.split("\0")):
        head, _, name = entry.partition("\t")
        mode, _, blob = head.split()
        is_inside = (into / name).resolve().is_relative_to(into.resolve())
        if mode.startswith("100") and is_inside and name.lower().endswith((".yaml", ".yml")):
            blobs[name] = blob
    asked = "".join(f"{blob}\n" for blob in blobs.values()).encode()
    answer = io.BytesIO(_git(top, "cat-file", "--batch", given=asked).stdout)
    for name in blobs:
        size = answer.readline().decode().rpartition(" ")[2].strip()
        if not size.isdigit():
            raise InputError(f"git cannot read {revision}:{name}", "Fetch that revision in full.")
        _write(into / name, answer.read(int(size) + 1)[:-1], f"{revision}:{name}")
    return into / inner if blobs else None


def _write(path: Path, data: bytes, subject: str) -> None:
    """git holds names that this system may not: too long, or with a sign such as ? in them."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    except OSError as error:
        mend = "Name a folder that leaves it out, as in REV:FOLDER."
        raise InputError(f"cannot copy {subject}: {error.strerror}", mend) from None
