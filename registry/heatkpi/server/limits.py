"""What one request may ask of the server. docs/plugging-in/server.md lists these."""

from heatkpi.server.refusals import Refusal

BODY_BYTES = 2_000_000
BODY_SECONDS = 30
BODY_VALUES = 200_000
BODY_DEPTH = 16
TEXT_CHARACTERS = 250
# A text takes a hundred times as long to read as a number, and a faulty one longer still.
TEXTS = 20_000
NAMES = 500
VARIANTS = 8
CASES = 10_000
CASE_VALUES = 1_000_000
EXPLAINED_CASES = 20
SERIES_VALUES = 100_000
COMPUTED_VALUES = 50_000_000
ANSWER_VALUES = 1_000_000


def check(count: int, most: int, what: str, mend: str = "Split it into several requests.") -> None:
    if count > most:
        raise Refusal(413, f"the request exceeds the limit of {most:,} {what}", mend)


def stated() -> dict[str, int]:
    return {name.lower(): value for name, value in globals().items() if name.isupper()}
