"""`serve --embed-only` answers what embed.js asks for, and nothing else."""

import pytest

from renderer.server import create_app

TIDES = b"245 00 $aTides.\n780 00 $tEbb"


@pytest.fixture(scope="module")
def public(serving):
    with serving("--embed-only") as client:
        yield client


@pytest.mark.parametrize(
    ("method", "address"),
    [
        ("GET", "embed.js?opac=koha"),
        ("POST", "api/embed?show=full&links=koha&page-language=fr&heading-level=2"),
        ("POST", "api/cards?format=page&language=en"),
        ("POST", "api/cards?format=page&profile=marc21&language=fr"),
    ],
)
def test_the_scripts_requests_get_the_same_answers_as_from_the_whole_server(public, api, method, address):
    body = TIDES if method == "POST" else None
    response = public.request(method, address, content=body)
    assert (response.status_code, response.text) == (200, api.request(method, address, content=body).text)


def test_the_announced_address_says_that_the_server_is_running(public):
    response = public.get("")
    assert (response.status_code, response.headers["content-type"]) == (404, "text/plain; charset=utf-8")
    assert response.text.startswith("marc-render is running.")


def test_every_other_route_is_not_found(public):
    paths = {route.path for route in create_app().routes} | {"/lookup", "/api/embed/"}
    assert {"/", "/desk/list", "/pango", "/api/cards"} <= paths
    statuses = {
        (method, path): public.request(method, path, content=TIDES).status_code
        for path in paths
        for method in ("GET", "POST")
    }
    found = {request for request, status in statuses.items() if status != 404}
    assert found == {("GET", "/embed.js"), ("POST", "/api/embed")}


@pytest.mark.parametrize("query", ["format=pdf", "format=json", "format=page&set=shelflist"])
def test_other_cards_are_not_found(public, query):
    assert public.post(f"api/cards?{query}", content=TIDES).status_code == 404


def test_the_card_is_of_one_record(public):
    response = public.post("api/cards?format=page", content=TIDES + b"\n\n" + TIDES)
    assert (response.status_code, "2 were sent" in response.text) == (400, True)


def test_create_app_takes_the_option():
    paths = {route.path for route in create_app(embed_only=True).routes}
    assert paths == {"/", "/embed.js", "/api/embed", "/api/cards"}
