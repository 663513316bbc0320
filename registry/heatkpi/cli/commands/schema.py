"""heatkpi schema"""

import argparse

from heatkpi.publish.starter import schema_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It has no flags of its own."""


def run(arguments: argparse.Namespace) -> int:
    print(schema_text(), end="")
    return 0
