"""Answers as JSON, and every mistake in one form."""

import json
from collections.abc import Mapping

from fastapi import FastAPI, Request, Response
from starlette.exceptions import HTTPException

from heatkpi.errors import Error, FileError
from heatkpi.server.refusals import Refusal


def as_json(data: object, status: int = 200, headers: Mapping[str, str] | None = None) -> Response:
    """In ASCII, which can hold any text, and which no client can decode wrongly."""
    text = json.dumps(data, allow_nan=False, separators=(",", ":"))
    return Response(text, status, headers, "application/json")


def _mistake(
    status: int, message: str, mend: str, headers: Mapping[str, str] | None = None
) -> Response:
    return as_json({"error": {"message": message, "mend": mend}}, status, headers)


def answer_mistakes(app: FastAPI) -> None:
    @app.exception_handler(Error)
    async def ours(request: Request, error: Error) -> Response:
        if isinstance(error, FileError):
            # Its faults quote the server's files, which are no business of a client's.
            return _mistake(422, "the method's files are faulty", "Tell whoever runs the server.")
        status = error.status if isinstance(error, Refusal) else 422
        return _mistake(status, error.message, error.mend)

    @app.exception_handler(HTTPException)
    async def routing(request: Request, error: HTTPException) -> Response:
        allowed = (error.headers or {}).get("Allow")
        message = (
            f"this route does not take {request.method}" if allowed else "there is no such route"
        )
        mend = f"Use {allowed}." if allowed else "/openapi.json lists the routes."
        return _mistake(error.status_code, message, mend, error.headers)
