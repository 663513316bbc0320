"""The site, as the server offers it. One method keeps the build short."""

import asyncio
import re

import httpx
import pytest

from heatkpi.model.library import Library
from heatkpi.server.app import create_app
from heatkpi.server.site import Site


@pytest.fixture
def served():
    library = Library()
    site = Site(library, ["tsm"])
    transport = httpx.ASGITransport(create_app(library, site))
    return site, httpx.AsyncClient(transport=transport, base_url="http://127.0.0.1")


def test_before_the_site_is_built_the_api_answers_and_a_browser_is_told(served):
    async def visit(client):
        waiting = asyncio.create_task(client.get("/"))
        early = await client.get("/tsm/index.html", headers={"Accept": "text/html"})
        assert (early.status_code, early.headers["refresh"]) == (202, "2")
        assert (await client.get("/api/v1/methods/tsm")).status_code == 200
        assert waiting.cancel()
        assert (await waiting).status_code == 503

    asyncio.run(visit(served[1]))


def test_the_site_is_served_and_nothing_else(served):
    async def visit(site, client):
        async with site.building():
            home = await client.get("/")
        assert (home.status_code, home.headers["content-type"]) == (200, "text/html; charset=utf-8")
        again = await client.get("/", headers={"If-None-Match": home.headers["etag"]})
        assert again.status_code == 304
        script = await client.get(re.search(r'<script[^>]* src="([^"]+)', home.text)[1])
        assert script.headers["content-type"].startswith("text/javascript")
        folder = await client.get("/tsm", follow_redirects=True)
        assert folder.status_code == 200
        assert folder.text == (await client.get("/tsm/index.html")).text
        for path in ("/docs", "/redoc", "/pyproject.toml", "/%2e%2e/README.md", "/%00", "/%ff"):
            assert (await client.get(path)).status_code == 404

    asyncio.run(visit(*served))
