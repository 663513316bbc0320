"""A method's calculator in the static site: a form around the programs printed from its plans."""

from heatkpi.publish.calculator.page import calculator_of, shared_files

__all__ = ["calculator_of", "shared_files"]
