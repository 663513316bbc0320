"""Finds the results of an earlier run in a table that is rated again."""

from heatkpi.inputs.header_units import split_unit
from heatkpi.inputs.headers import Matcher
from heatkpi.inputs.layout import Sheet
from heatkpi.wording import listing, quoted

# The last column of every table that we rate.
_REFUSED = "refused"


def outdated_places(sheet: Sheet, matcher: Matcher) -> set[int]:
    """The columns with old values of the results that are asked for by name. They supply nothing.

    A warning names the other old results, which stay as they are.
    """
    if _REFUSED not in sheet.headers:
        return set()
    calculation, outdated, kept = matcher.calculation, set(), []
    asked = set(calculation.request.targets).difference(calculation.optional)
    for place, header in enumerate(sheet.headers[: sheet.headers.index(_REFUSED)]):
        name = split_unit(header)[0]
        # The header of a result is its full id.
        own = [each for each in matcher.named_by(header) if each.id == name]
        if own and own[0].role != "input" and not matcher.is_mapped(header):
            if name in asked:
                outdated.add(place)
            else:
                kept.append(quoted(header))
    if kept:
        sheet.notes[
            f"the file was rated before, and the old values in {listing(kept, most=8)} count as "
            "supplied. If you changed an input, delete these columns, or ask for them by name"
        ] = None
    return outdated
