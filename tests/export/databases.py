"""DuckDB in memory, a throw-away PostgreSQL cluster, and a way to put cases through either."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

import heatkpi
from heatkpi.export.sql.query import query_of
from heatkpi.export.sql.spelling import identifier
from heatkpi.export.sql.values import type_of


@contextmanager
def duckdb():
    with pytest.importorskip("duckdb").connect(config={"threads": 1}) as connection:
        yield connection


@contextmanager
def postgresql():
    """It listens on a socket in a private folder, and on no port."""
    psycopg = pytest.importorskip("psycopg")
    programs = _postgresql_programs()
    # The server refuses to run as root.
    user = "nobody" if os.geteuid() == 0 else None
    # Not under pytest's folder, which another user cannot enter and is too long for a socket.
    with tempfile.TemporaryDirectory(prefix="pg-") as folder:
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            command = [programs / program, "-D", Path(folder, "data"), *arguments]
            done = subprocess.run(command, user=user, cwd=folder, capture_output=True, text=True)
            assert done.returncode == 0, done.stdout + done.stderr

        run("initdb", "--username=test", "--auth=trust", "-E", "UTF8", "--no-locale", "--no-sync")
        options = f"-k {folder} -c listen_addresses= -c fsync=off -c jit=off"
        run("pg_ctl", "start", "--wait", "--log", Path(folder, "log"), "-o", options)
        try:
            settings = {"host": folder, "user": "test", "dbname": "postgres"}
            with psycopg.connect(**settings, autocommit=True, prepare_threshold=None) as connection:
                yield connection
        finally:
            run("pg_ctl", "stop", "--wait", "--mode=immediate")


def _postgresql_programs():
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
    )
    if not found or os.name != "posix":
        pytest.skip("needs PostgreSQL's initdb, on Linux or macOS")
    return Path(found).resolve().parent


def fill(connection, types, rows):
    """Makes the table `cases` anew. `types` has the type of each column."""
    connection.execute("DROP TABLE IF EXISTS cases")
    declared = ", ".join(f"{identifier(name)} {type}" for name, type in types.items())
    connection.execute(f"CREATE TABLE cases ({declared})")
    mark = "%s" if hasattr(connection, "pgconn") else "?"
    marks = ", ".join(f"{mark}::{type}" for type in types.values())
    connection.cursor().executemany(f"INSERT INTO cases VALUES ({marks})", rows)


def rows_of(connection, text):
    cursor = connection.execute(text)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def answers(connection, query, cases):
    """For each case, its results by id, `refused`, and `warnings` if the query gives them."""
    quantities = map(query.fitted.selection.catalogue.quantity, query.inputs)
    types = {query.inputs[q.id]: type_of(q.choices) + "[]" * len(q.axes) for q in quantities}
    rows = [[n, *(_floats(case.get(id)) for id in query.inputs)] for n, case in enumerate(cases)]
    fill(connection, {"key": "integer", **types}, rows)
    # PostgreSQL stores a short row wherever it fits.
    found = sorted(rows_of(connection, query.text), key=lambda row: row["key"])
    names = {**query.results, "refused": "refused", "warnings": "warnings"}
    return [{id: row[name] for id, name in names.items() if name in row} for row in found]


def _floats(value):
    """psycopg takes no list of both integers and floats."""
    if isinstance(value, list):
        return [_floats(each) for each in value]
    return float(value) if type(value) is int else value


def run_jobs(connection, jobs):
    found = []
    for selection, cases in jobs:
        try:
            query = query_of(selection)
        except heatkpi.Error:
            found.append(None)
        else:
            rows = answers(connection, query, cases)
            found.append([{id: row[id] for id in query.results} for row in rows])
    return found
