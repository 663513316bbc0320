"""heatkpi workbench"""

import argparse
import webbrowser
from pathlib import Path

from heatkpi.cli import console
from heatkpi.outputs.whole_folders import check_folder, write_folder
from heatkpi.workbench.build import workbench_files
from heatkpi.workbench.serving import HOST, server_for

# A browser keeps the work of each address apart, so the port must be the same each time.
_PORT = 8651


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--output", type=Path, metavar="DIR", help="write it for a web server, and do not serve it")
    add("--port", type=int, default=_PORT, help=f"default: {_PORT}")
    add("--no-browser", action="store_true", help="serve it, but open no browser")


def run(arguments: argparse.Namespace) -> int:
    if arguments.output:
        check_folder(arguments.output)
    files = workbench_files(arguments.formulas, lambda text: console.tell(f"notice: {text}"))
    if arguments.output:
        write_folder(arguments.output, files, owner="workbench")
        print(f"Wrote the workbench to {arguments.output}. Put that folder on a web server.")
        return 0
    with server_for(files, arguments.port) as server:
        address = f"http://{HOST}:{server.server_port}/"
        print(f"The workbench is at {address}. Stop it with Ctrl+C.", flush=True)
        if not arguments.no_browser:
            webbrowser.open(address)
        server.serve_forever()
    return 0
