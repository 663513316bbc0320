"""heatkpi lsp"""

import argparse

from heatkpi.extras import optional


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="changes nothing; editors pass it")


def run(arguments: argparse.Namespace) -> int:
    optional("pygls", "lsp")
    from heatkpi.editor.language_server import serve

    serve(arguments.formulas)
    return 0
