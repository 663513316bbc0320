"""The routes of the HTTP API. They are a public interface."""

from collections.abc import Awaitable, Callable
from typing import Annotated, Any

import anyio
from fastapi import FastAPI, Path, Query, Request, Response
from starlette.exceptions import HTTPException
from starlette.types import Receive, Scope, Send

from heatkpi.engine.batches.name_lookup import find_quantity
from heatkpi.ids import local_name
from heatkpi.inputs.nesting import Groups
from heatkpi.model import graph
from heatkpi.model.library import Library
from heatkpi.model.objects import Quantity
from heatkpi.publish import descriptions
from heatkpi.publish.citations import version
from heatkpi.server import bodies, limits, schemas
from heatkpi.server.answers import Answers
from heatkpi.server.questions import question_of
from heatkpi.server.refusals import named_in_the_path
from heatkpi.server.responses import answer_mistakes, as_json
from heatkpi.server.site import Site

API = "/api/v1"
# With two, a large request holds up no small one. More would only add to the memory in use.
_THREADS = 2

Endpoint = Callable[[Request], Awaitable[Response]]


def create_app(library: Library, site: Site | None = None) -> FastAPI:
    # FastAPI's own pages load their scripts from a CDN.
    app = FastAPI(
        title="heatkpi",
        summary="The formulas that rate heating and cooling systems",
        version=version(),
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        lifespan=(lambda _: site.building()) if site else None,
    )
    answers = Answers(library)
    inputs = {name: _inputs_of(library, name) for name in library.names}
    answer_mistakes(app)
    _add_descriptions(app, library, inputs)
    _add_evaluations(app, library, answers)
    if site:
        _add_site(app, site)
    components = dict(schemas.COMMON)
    for name in library.names:
        components |= schemas.of_method(library.catalogue([name]), name, inputs[name])
    description = app.openapi() | {"components": {"schemas": components}}
    app.openapi = lambda: description  # type: ignore[method-assign]
    return app


def _inputs_of(library: Library, name: str) -> list[str]:
    """Its own, those of other methods that it reads, and whatever else its examples supply."""
    catalogue = library.catalogue([name])
    own = catalogue.methods[name].quantities
    needed = graph.reached(graph.dependencies(catalogue).reverse(copy=False), own)
    ids = [*own, *sorted(needed.difference(own))]
    usual = {id for example in catalogue.methods[name].examples.values() for id in example.inputs}
    return [id for id in ids if id in usual or catalogue.quantity(id).role == "input"]


def _described(id: str, summary: str, answer: str, question: str = "") -> dict[str, Any]:
    def content(name: str) -> dict[str, Any]:
        return {"content": {"application/json": {"schema": schemas.ref(name)}}}

    body = {"requestBody": {"required": True, **content(question)}} if question else None
    mistake = {"description": "A mistake, and how to mend it", **content("Error")}
    responses = {200: {"description": answer, **content(answer)}, "4XX": mistake}
    return {"operation_id": id, "summary": summary, "responses": responses, "openapi_extra": body}


def _add_descriptions(app: FastAPI, library: Library, inputs: dict[str, list[str]]) -> None:
    catalogue = library.catalogue()

    @app.get(API, **_described("about", "The version and the limits", "About"))
    async def about() -> Response:
        limited = limits.stated()
        return as_json({"heatkpi": app.version, "openapi": app.openapi_url, "limits": limited})

    @app.get(f"{API}/methods", **_described("list_methods", "List the methods", "Methods"))
    async def list_methods() -> Response:
        methods = (catalogue.methods[name] for name in library.names)
        return as_json({"methods": list(map(descriptions.method_summary, methods))})

    @app.get(f"{API}/methods/{{method}}", **_described("get_method", "Describe a method", "Method"))
    def get_method(method: Annotated[str, Path(examples=[*library.names])]) -> Response:
        with named_in_the_path():
            own = library.catalogue([bodies.check_length(method)])
        record = descriptions.describe_method(own, own.methods[method])
        return as_json(record | {"inputs": inputs[method]})

    @app.get(f"{API}/quantities", **_described("list_quantities", "List or search", "Quantities"))
    def list_quantities(
        method: Annotated[str, Query(description="Only those of this method.")] = "",
        search: Annotated[str, Query(description="Only those that mention these words.")] = "",
    ) -> Response:
        names = [bodies.check_length(method)] if method else library.names
        methods, words = library.catalogue(names).methods, bodies.check_length(search)
        quantities = (each for name in names for each in descriptions.listed(methods[name]))
        found = (each for each in quantities if descriptions.matches(each, words))
        return as_json({"quantities": list(map(_summary, found))})

    @app.get(
        f"{API}/quantities/{{id}}", **_described("get_quantity", "Describe a quantity", "Quantity")
    )
    def get_quantity(id: str) -> Response:
        with named_in_the_path():
            found = find_quantity(bodies.check_length(id), catalogue, own=library.own)
        quantity = catalogue.quantity(found)
        record = descriptions.describe_quantity(catalogue, quantity) | _summary(quantity)
        return as_json(record | {"schema": schemas.single_value(quantity)})


def _summary(quantity: Quantity) -> dict[str, Any]:
    """A client labels its fields with `unit`, so that must be the unit of the numbers."""
    record = descriptions.quantity_summary(quantity)
    return record | {"unit": record["unit"] and quantity.unit, "display_unit": record["unit"]}


def _input_record(quantity: Quantity) -> dict[str, Any]:
    default = quantity.definition and descriptions.definition_text(quantity, quantity.definition)
    return _summary(quantity) | {
        "axes": [local_name(axis) for axis in quantity.axes],
        "default": default or "",
        "schema": schemas.single_value(quantity),
    }


def _add_evaluations(app: FastAPI, library: Library, answers: Answers) -> None:
    catalogue, threads = library.catalogue(), anyio.CapacityLimiter(_THREADS)
    groups = Groups(catalogue.methods.values)

    def endpoint(method: str = "", *, explain: bool = False) -> Endpoint:
        def answer(body: bytes) -> Response:
            question = question_of(bodies.parsed(body), method, groups)
            return as_json(answers.evaluation(question, explain))

        async def evaluate(request: Request) -> Response:
            body = await bodies.received(request)
            return await anyio.to_thread.run_sync(answer, body, limiter=threads)

        return evaluate

    @app.get(f"{API}/inputs", **_described("list_inputs", "What some results may need", "Inputs"))
    def list_inputs(
        target: Annotated[list[str], Query(default_factory=list, description="An id or a method.")],
        given: Annotated[list[str], Query(default_factory=list, description="Will be supplied.")],
        variant: Annotated[list[str], Query(default_factory=list)],
    ) -> Response:
        bodies.check_length(max([*target, *given, *variant], key=len, default=""))
        data = {"targets": target, "inputs": dict.fromkeys(given), "variant": variant}
        ids = answers.inputs(question_of(data))
        return as_json({"inputs": [_input_record(catalogue.quantity(id)) for id in ids]})

    for name, summary in (("evaluate", "Compute results"), ("explain", "Show every step too")):
        described = _described(name, summary, "Evaluation", "Question")
        app.post(f"{API}/{name}", **described)(endpoint(explain=name == "explain"))
    for name in library.names:
        summary = f"Compute results of {catalogue.methods[name].title or name}"
        question = schemas.schema_name(name, "Question")
        described = _described(f"evaluate_{name}", summary, "Evaluation", question)
        app.post(f"{API}/methods/{name}/evaluate", **described)(endpoint(name))

    @app.post(f"{API}/methods/{{method}}/evaluate", include_in_schema=False)
    def of_unknown_method(method: str) -> None:
        with named_in_the_path():
            library.catalogue([bodies.check_length(method)])


def _add_site(app: FastAPI, site: Site) -> None:
    """As the router's last resort, it leaves the API its answers to a wrong verb."""

    async def page(scope: Scope, receive: Receive, send: Send) -> None:
        if f"{scope['path']}/".startswith(f"{API}/"):
            raise HTTPException(404)
        if scope["method"] not in ("GET", "HEAD"):
            raise HTTPException(405, headers={"Allow": "GET, HEAD"})
        response = await site.page(Request(scope))
        await response(scope, receive, send)

    app.router.default = page
