"""heatkpi serve"""

import argparse

from heatkpi.cli import console
from heatkpi.cli.shared import library_of
from heatkpi.extras import optional
from heatkpi.server import listening


def _port(text: str) -> int:
    if not (text.isdecimal() and len(text) <= 5 and int(text) <= 65535):
        raise argparse.ArgumentTypeError("it takes a whole number from 0 to 65535")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--host", default="127.0.0.1", help="default: 127.0.0.1, which only this computer reaches")
    add("--port", type=_port, default=8000, metavar="N", help="default: 8000; 0 takes a free one")


def run(arguments: argparse.Namespace) -> int:
    uvicorn = optional("uvicorn", "server")
    optional("fastapi", "server")
    with listening.listener(arguments.host, arguments.port) as listener:
        from heatkpi.server.app import create_app
        from heatkpi.server.site import Site

        library = library_of(arguments)
        app = create_app(library, Site(library, library.names))
        if not listening.is_loopback(listener):
            console.tell("warning: other computers can reach this server, and it has no log-in")
        url = listening.url_of(listener)
        console.tell(f"Serving the site at {url}/ and the API at {url}/api/v1. Ctrl+C stops it.")
        config = uvicorn.Config(app, log_level="warning", ws="none", timeout_graceful_shutdown=5)
        uvicorn.Server(config).run([listener])
    return 0
