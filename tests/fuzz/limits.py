"""Tries each limit of a formula file just inside and just beyond, with memory and time capped."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from fuzz.limit_files import LIMITS

MOST_SECONDS = 60
MOST_BYTES = 2 * 10**9
CLAIM = "method: demo\nquantities: {}\nclaims: {rises: 'nondecreasing(y, x)'}"
SUFFIXES = {"python": "py", "js": "mjs", "c": "c", "sql": "sql", "json": "json", "xlsx": "xlsx"}
COMMANDS = {
    "eval": "eval demo.y --formulas demo.yaml",
    "explain": "eval demo.y --explain --formulas demo.yaml",
    "show": "show demo.y --formulas demo.yaml",
    "check": "check --formulas demo.yaml --formulas claim.yaml",
    "diff": "diff demo.yaml other.yaml",
    "solve": "solve demo.y=2 --for x --formulas demo.yaml",
    "sensitivity": "sensitivity demo.y x=1+-0.1 --formulas demo.yaml",
    **{to: f"docs --to {to} --output out --formulas demo.yaml" for to in ("html", "docx", "pdf")},
    **{
        to: f"export demo.y --to {to} --output out.{suffix} --formulas demo.yaml"
        for to, suffix in SUFFIXES.items()
    },
}


def cap():
    import resource  # Windows lacks it, and pytest imports this file.

    resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))


def tried(text, command):
    """The exit status, the messages, and the processor time and memory as a text."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "demo.yaml").write_text(text, "utf-8")
        Path(folder, "other.yaml").write_text(text.replace("default: 1", "default: 2"), "utf-8")
        Path(folder, "claim.yaml").write_text(CLAIM, "utf-8")
        with subprocess.Popen(
            [sys.executable, "-m", "heatkpi", *COMMANDS[command].split()],
            cwd=folder,
            env=os.environ | {"HEATKPI_CACHE": folder},
            preexec_fn=cap,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
        ) as process:
            messages = process.stderr.read().decode(errors="replace")
            _, status, used = os.wait4(process.pid, 0)
    cost = f"{used.ru_utime + used.ru_stime:5.1f} s {used.ru_maxrss / 1000:5.0f} MB"
    return os.waitstatus_to_exitcode(status), messages, cost


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("limits", nargs="*", metavar="LIMIT", help=", ".join(LIMITS))
    parser.add_argument("--commands", nargs="+", choices=COMMANDS, default=["eval"])
    arguments = parser.parse_args()
    failures = 0
    for name in arguments.limits or LIMITS:
        make, largest, step = LIMITS[name]
        for command, size in [
            *((c, largest) for c in arguments.commands),
            ("eval", largest + step),
        ]:
            status, messages, cost = tried(make(size), command)
            if size == largest:
                # A format may have a lower limit of its own.
                is_named = status == 2 and command in (*SUFFIXES, "docx") and "limit" in messages
                is_fine = (status in (0, 1) or is_named) and "Traceback" not in messages
            else:
                is_fine = status == 2 and "limit of" in messages
            failures += not is_fine
            verdict = "" if is_fine else f"FAILS with {status}: {messages[-300:]}"
            print(f"{name:24}{size:>11,} {command:12}{cost} {verdict}", flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
