"""Receives a request's body, and reads it as strict JSON of a bounded size."""

import asyncio
import json
from collections import Counter
from typing import Any, NoReturn

from starlette.requests import ClientDisconnect, Request

from heatkpi.errors import InputError
from heatkpi.server import limits
from heatkpi.server.refusals import Refusal
from heatkpi.wording import quoted


async def received(request: Request) -> bytes:
    """Stops at the limit, whether or not the client has said how much is to come."""
    kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    is_packed = request.headers.get("content-encoding", "identity").lower() != "identity"
    announced = request.headers.get("content-length", "")
    limits.check(int(announced) if announced.isdecimal() else 0, limits.BODY_BYTES, "bytes")
    if kind != "application/json" or is_packed:
        mend = "Send it uncompressed, with the header Content-Type: application/json."
        raise Refusal(415, "the body must be JSON", mend)
    body = bytearray()
    try:
        async with asyncio.timeout(limits.BODY_SECONDS):
            async for chunk in request.stream():
                body += chunk
                limits.check(len(body), limits.BODY_BYTES, "bytes")
    except (TimeoutError, ClientDisconnect):
        message = f"the body did not arrive within {limits.BODY_SECONDS} seconds"
        raise Refusal(408, message, "Send it again.") from None
    return bytes(body)


def parsed(body: bytes) -> Any:
    """Every number becomes a float, so that none has more digits than can be read quickly."""
    # Each value follows one of these marks. Counting them refuses a flood before it is parsed.
    limits.check(sum(map(body.count, (b",", b"[", b"{"))), limits.BODY_VALUES, "values")
    try:
        text = body.decode("utf-8-sig")
        data = json.loads(text, parse_int=float, parse_constant=_no_number, object_pairs_hook=_once)
    except UnicodeDecodeError:
        raise Refusal(400, "the body is not UTF-8", "Encode it as UTF-8.") from None
    except json.JSONDecodeError as error:
        message = f"the body is not JSON: {error.msg} (line {error.lineno}, column {error.colno})"
        raise Refusal(400, message, "Send one JSON object.") from None
    except RecursionError:
        _too_deep()
    _check_texts(_texts_in(data))
    return data


def _no_number(word: str) -> NoReturn:
    raise Refusal(400, f"{word} is not JSON", "Write null for a value that is absent.")


def _too_deep() -> NoReturn:
    message = f"the body nests deeper than the limit of {limits.BODY_DEPTH} levels"
    raise Refusal(413, message, "Give one level of lists per axis, and one for cases.")


def _once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        ((name, _),) = Counter(name for name, _ in pairs).most_common(1)
        raise InputError(f"{quoted(name)} is supplied twice", "Give it once.")
    return found


def _texts_in(data: Any) -> set[str]:
    texts: set[str] = set()
    level = [data]
    for _ in range(limits.BODY_DEPTH + 1):
        below: list[Any] = []
        for item in level:
            if isinstance(item, str):
                texts.add(item)
            elif isinstance(item, list):
                below += item
            elif isinstance(item, dict):
                below += [*item, *item.values()]
        level = below
    if level:
        _too_deep()
    return texts


def _check_texts(texts: set[str]) -> None:
    check_length(max(texts, key=len, default=""))
    try:
        "".join(texts).encode()
    except UnicodeEncodeError:
        raise Refusal(400, "a text holds half of a surrogate pair", "Send valid Unicode.") from None


def check_length(text: str) -> str:
    limits.check(len(text), limits.TEXT_CHARACTERS, "characters in a text", "Shorten it.")
    return text
