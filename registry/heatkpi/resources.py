"""Where the shipped formulas and units are."""

import time
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# In nanoseconds. A file of the package that is younger may differ from the code that is running.
IMPORTED_AT = time.time_ns()


def data_folder(name: str) -> Path:
    """A wheel carries its data inside the package; a checkout has it at the top."""
    packed = PACKAGE / "_data" / name
    return packed if packed.is_dir() else PACKAGE.parents[1] / name
