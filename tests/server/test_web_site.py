"""The site, as the server offers it."""

import re

from fastapi.testclient import TestClient

from heatkpi.model.library import Library
from heatkpi.server.app import create_app
from heatkpi.server.site import Site


def test_before_the_site_is_built_the_api_answers_and_a_browser_is_told():
    library = Library()
    # Outside a `with` block the application is never started, and so builds nothing.
    client = TestClient(create_app(library, Site(library)))
    early = client.get("/tsm/index.html", headers={"Accept": "text/html"})
    assert (early.status_code, early.headers["refresh"]) == (202, "2")
    assert client.get("/api/v1/methods").status_code == 200


def test_the_site_is_served_and_nothing_else(client):
    home = client.get("/")
    assert (home.status_code, home.headers["content-type"]) == (200, "text/html; charset=utf-8")
    assert client.get("/", headers={"If-None-Match": home.headers["etag"]}).status_code == 304
    script = re.search(r'<script[^>]* src="([^"?]+)', home.text)[1]
    assert client.get(f"/{script}").headers["content-type"].startswith("text/javascript")
    assert client.get("/tsm", follow_redirects=True).text == client.get("/tsm/index.html").text
    for path in ("/docs", "/redoc", "/pyproject.toml", "/%2e%2e/pyproject.toml", "/%00", "/%ff"):
        assert client.get(path).status_code == 404
