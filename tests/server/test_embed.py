"""embed.js in Chromium, in stand-ins for four catalogues: across origins, and through nginx."""

import re
import socket
import subprocess
import time
from pathlib import Path
from urllib.parse import urlsplit

import pdfplumber
import programs
import pytest
from axe_playwright_python.sync_playwright import Axe
from opacs import ARTICLE, BOOK, HIDDEN, PAGES, RECORDS, SERIAL, SHELVED, catalogues
from playwright.sync_api import expect

MANUAL = (Path(__file__).parents[2] / "docs/opacs.md").read_text(encoding="utf-8")
REFERENCE = (Path(__file__).parents[2] / "docs/opac-reference.md").read_text(encoding="utf-8")
STRICT = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; require-trusted-types-for 'script'"
# No dialogue opens in a headless browser, so keep what would have been printed.
PRINTING = """new MutationObserver(() => {
    const view = document.querySelector("iframe")?.contentWindow;
    if (view) view.print = () => {
        window.printed = view.document.body.innerText;
        window.prints = (window.prints ?? 0) + 1;
    };
}).observe(document, { childList: true, subtree: true })"""
NGINX = """daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    access_log off; {temporary}
    server {{ listen 127.0.0.1:{port}; {ours} location / {{ proxy_pass {opac}; }} }}
}}"""


def example(language):
    return re.search(rf"(?ms)^```{language}\n(.*?)^```$", MANUAL)[1]


LINES = [example("html").replace("opac=blacklight", "opac=koha"), f"<script>{example('js')}</script>"]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@pytest.fixture(scope="module")
def site(serving, tmp_path_factory):
    export = tmp_path_factory.mktemp("site") / "export.mrc"
    export.write_bytes(b"".join(record.as_marc() for record in RECORDS.values()))
    # The profile has the name and the rules that the manual gives it.
    profile = export.with_name(re.search(r"--profile /opt/marc/(\S+)", example("ini"))[1])
    profile.write_text(example("toml profile"))
    options = "--related", export, "--profile", profile
    with catalogues() as opac, serving(*options, "--allow-origin", opac.origin) as opac.api:
        yield opac


@pytest.fixture
def opac(site):
    site.reset()
    return site


@pytest.fixture(scope="module")
def nginx(site, tmp_path_factory):
    program = programs.require("nginx")
    folder, port = tmp_path_factory.mktemp("nginx"), free_port()
    ours = example("nginx").replace("http://127.0.0.1:8000/", str(site.api.base_url))
    temporary = " ".join(
        f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (folder / "nginx.conf").write_text(
        NGINX.format(port=port, ours=ours, opac=site.origin, temporary=temporary)
    )
    with subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            assert any((folder / "nginx.pid").exists() or time.sleep(0.05) for _ in range(200))
            yield f"http://127.0.0.1:{port}"
        finally:
            process.terminate()


@pytest.fixture
def page(browser):
    with browser.new_context() as context:
        page = context.new_page()
        page.set_default_timeout(20_000)
        page.said, page.sent = [], []
        page.on("console", lambda message: page.said.append(message.text))
        page.on("pageerror", lambda error: page.said.append(f"uncaught: {error}"))
        page.on("request", lambda request: page.sent.append(request))
        page.add_init_script(PRINTING)
        yield page
        assert {urlsplit(request.url).hostname for request in page.sent} == {"127.0.0.1"}


def visit(page, opac, name, number, attributes="", proxy=None):
    source = "/marc/" if proxy else opac.api.base_url
    opac.line = f'<script src="{source}embed.js" {attributes} data-opac="{name}" async></script>'
    page.goto((proxy or opac.origin) + PAGES[name].format(number))
    return page.locator(".marc-embed")


def shown(part):
    part.wait_for()
    return " ".join(part.inner_text().split())


def printed(page):
    page.locator(".marc-print-card").click()
    assert any(page.evaluate("window.printed") or page.wait_for_timeout(50) for _ in range(400))
    return page.evaluate("window.printed")


@pytest.mark.parametrize("name", PAGES)
def test_it_adds_links_a_tree_and_a_card_and_replaces_nothing(page, opac, name):
    part = visit(page, opac, name, SERIAL)
    assert "Continues: Port news." in shown(part)
    # Only Koha's stand-in prints the 785 itself.
    assert part.locator(".marc-related").inner_text().count("Continued by: Coastal review.") == (
        name != "koha"
    )
    link = part.locator("dd a").first
    assert link.get_attribute("href") == PAGES[name].format(1)
    assert link.evaluate("link => getComputedStyle(link).color") == "rgb(0, 100, 60)"
    assert "Quay gazette" in part.locator("svg").text_content()
    part.locator("summary").click()
    assert "no. 2, Port news" in shown(part)
    assert "Secret" not in page.content()
    assert page.get_by_text("Their details").count() == 1
    assert Axe().run(page, ".marc-embed").response["violations"] == []
    assert "Harbour notes" in printed(page)
    ours = [request for request in page.sent if request.method == "POST"]
    assert [("cookie" in request.all_headers()) for request in ours] == [False, False]
    assert (page.said, opac.asked) == ([], [SERIAL, SERIAL])


@pytest.mark.parametrize("name", PAGES)
def test_the_full_view_leaves_one_title_one_coins_and_the_live_copies(page, opac, name):
    text = shown(visit(page, opac, name, SERIAL, 'data-show="full"'))
    assert (text.count("Continues: Port news"), "Eskmouth Harbour Society" in text) == (1, True)
    assert [page.locator(each).count() for each in ("h1", ".Z3988", "#copies", "#btnMore")] == [1, 1, 1, 0]
    assert page.get_by_role("heading", name="Harbour notes").count() == 1
    assert not re.search("Their details|Old stacks", page.content())
    assert Axe().run(page).response["violations"] == []


@pytest.mark.parametrize("name", PAGES)
def test_through_nginx_under_a_strict_policy(page, opac, nginx, name):
    opac.policy = STRICT
    part = visit(page, opac, name, SERIAL, 'data-show="full"', nginx)
    assert "Continues: Port news" in shown(part)
    assert part.locator("dl").first.evaluate("list => getComputedStyle(list).display") == "grid"
    assert part.locator(".marc-tree-frame").evaluate("frame => getComputedStyle(frame).maxWidth") != "none"
    assert "Harbour notes" in printed(page)
    assert page.frames[1].evaluate("[...document.fonts].map(font => font.status)") == ["loaded"]
    assert [
        request.url for request in page.sent if request.method == "POST" and "cookie" in request.all_headers()
    ] == []
    assert page.said == []


@pytest.mark.parametrize("line", LINES, ids=["html", "js"])
def test_a_hung_server_delays_none_of_the_pages_handlers(page, opac, line):
    opac.line = (
        line
        + """<script>window.heard = [];
        for (const name of ["DOMContentLoaded", "load"]) addEventListener(name, () => heard.push(name))</script>"""
    )
    held = []
    page.route("**/embed.js*", lambda route: held.append(route))
    with page.expect_request("**/embed.js*"):
        page.goto(opac.origin + PAGES["koha"].format(BOOK), wait_until="commit")
    page.wait_for_function("window.heard?.join() === 'DOMContentLoaded,load'")
    assert any(held or page.wait_for_timeout(50) for _ in range(400))
    held[0].abort()


@pytest.mark.parametrize("line", LINES, ids=["html", "js"])
def test_the_manuals_lines(page, opac, nginx, line):
    opac.line = line
    page.goto(nginx + PAGES["koha"].format(ARTICLE))
    assert shown(page.locator(".marc-embed")) == "In Harbour notes, No. 4 (1924). Print the catalogue card"


@pytest.mark.parametrize(
    "line", [*LINES, re.search("<script src.*", REFERENCE)[0]], ids=["html", "js", "element"]
)
def test_the_manuals_lines_ask_for_the_librarys_profile_every_time(page, opac, nginx, line):
    opac.line = line
    asked = []
    page.on("request", lambda request: request.method == "POST" and asked.append(urlsplit(request.url)))
    page.goto(nginx + PAGES["koha"].format(BOOK))
    with page.expect_response("**/api/cards*") as card:
        page.locator(".marc-print-card").click()
    assert card.value.ok
    assert [address.path for address in asked] == ["/marc/api/embed", "/marc/api/cards"]
    assert all("profile=house" in address.query.split("&") for address in asked)


def test_the_card_prints_as_the_servers_own_page_does(page, opac, tmp_path):
    def letters():
        page.pdf(path=tmp_path / "card.pdf", prefer_css_page_size=True)
        with pdfplumber.open(tmp_path / "card.pdf") as pdf:
            return [
                (each.width, [(c["text"], round(c["x0"]), round(c["top"])) for c in each.chars])
                for each in pdf.pages
            ]

    visit(page, opac, "koha", BOOK)
    printed(page)
    # A frame cannot be saved as a PDF, so its document takes the page's place.
    page.evaluate("""() => {
        const card = frames[0].document, sheet = new CSSStyleSheet();
        sheet.replaceSync([...card.adoptedStyleSheets[0].cssRules].map((rule) => rule.cssText).join(""));
        document.adoptedStyleSheets = [sheet];
        card.fonts.forEach((font) => document.fonts.add(font));
        document.documentElement.replaceChildren(card.body);
    }""")
    ours = letters()
    page.set_content(opac.api.post("api/cards?format=page", content=RECORDS[BOOK].as_marc()).text)
    assert ours == letters()
    assert "Moor" in "".join(letter for letter, *_ in ours[0][1])


def test_a_part_with_nothing_to_add_is_left_out(page, opac):
    part = visit(page, opac, "koha", BOOK)
    assert (shown(part), part.locator("> *").count()) == ("Print the catalogue card", 1)


def test_a_doubled_slash_in_the_pages_address_is_not_taken_for_a_host(page, opac):
    opac.line = f'<script src="{opac.api.base_url}embed.js" data-opac="vufind" defer></script>'
    page.route(lambda url: urlsplit(url).hostname != "127.0.0.1", lambda route: route.abort())
    page.goto(f"{opac.origin}/{PAGES['vufind'].format(SERIAL)}")
    assert page.locator("dd a").first.get_attribute("href") == PAGES["vufind"].format(1)


def test_a_records_text_stays_text(page, opac):
    part = visit(page, opac, "koha", ARTICLE, 'data-show="full"')
    assert 'Soundings <img src=x> style="a"' in shown(part)
    assert page.locator("img").count() == 0


@pytest.mark.parametrize("event", ["turbo:load", "turbolinks:load"])
def test_it_follows_turbo(page, opac, event):
    opac.turbo_event = event
    part = visit(page, opac, "blacklight", BOOK)
    shown(part)
    page.click("#next")
    expect(part).to_contain_text("No. 4 (1924)", timeout=20_000)
    page.go_back()
    expect(part).to_have_text("Print the catalogue card")
    assert "Reeds" in printed(page)
    assert (page.said, opac.asked) == ([], [BOOK, ARTICLE, BOOK])


def test_blacklight_mounted_at_catalog(page, opac):
    opac.mount = "/catalog"
    opac.line = f'<script src="{opac.api.base_url}embed.js?opac=blacklight"></script>'
    page.goto(f"{opac.origin}/catalog/catalog/{SERIAL}")
    assert page.locator(".marc-embed dd a").first.get_attribute("href") == "/catalog/catalog/1"


@pytest.mark.parametrize("name", PAGES)
def test_the_full_view_has_the_whole_title_once_and_the_copys_call_number(page, opac, name):
    text = shown(visit(page, opac, name, SHELVED, 'data-show="full"'))
    [title] = page.get_by_role("heading", name="Prilivy").all()
    assert ("Part 2" in title.inner_text(), "Приливы" in title.inner_text()) == (True, True)
    assert page.locator("h1").count() == 1
    assert title.evaluate("title => title.tagName") == ("H2" if name == "evergreen" else "H1")
    card = " ".join(printed(page).split())
    assert re.findall(r"Call number:? (\S+)", text) == ["551.46"]
    assert ("551.46" in card, "Class number only" in card) == (True, False)
    assert Axe().run(page).response["violations"] == []


@pytest.mark.parametrize(
    ("name", "controls"),
    [
        ("koha", ["Show analytics", "Show volumes", "OpenURL"]),
        ("vufind", ["Add Tag", "example.org/everyone"]),
    ],
)
def test_the_full_view_keeps_the_catalogues_controls_with_their_listeners(page, opac, name, controls):
    page.add_init_script("""window.clicks = 0;
        addEventListener("DOMContentLoaded", () => document.querySelectorAll("main a").forEach((link) => {
            link.addEventListener("click", (event) => { event.preventDefault(); clicks += 1; });
        }), true)""")
    shown(visit(page, opac, name, SHELVED, 'data-show="full"'))
    for words in controls:
        page.get_by_role("link", name=words).click()
    assert page.evaluate("clicks") == len(controls)
    assert "Their details" not in page.content()


def test_evergreen_keeps_its_ids_and_its_library_and_loses_other_libraries_links(page, opac):
    opac.line = f'<script src="{opac.api.base_url}embed.js?opac=evergreen&show=full"></script>'
    page.goto(f"{opac.origin}/eg/opac/record/{SHELVED}?query=tides;locg=4")
    shown(page.locator(".marc-embed#rdetail_title_div"))
    expect(page.get_by_text("Place Hold")).to_have_accessible_description(re.compile("Prilivy"))
    addresses = page.locator(".marc-embed dd a").evaluate_all(
        "links => links.map(link => link.getAttribute('href'))"
    )
    assert addresses == [
        "/eg/opac/results?qtype=author&query=%22Quill%2C%20Ada%2C%201901-1980%22&locg=4",
        "https://example.org/everyone",
    ]
    assert "branch" not in printed(page)


def test_a_double_click_prints_once(page, opac):
    part = visit(page, opac, "koha", BOOK)
    shown(part)
    opac.delay = 0.3
    part.locator(".marc-print-card").dblclick()
    page.keyboard.press("Enter")
    page.wait_for_function("window.prints")
    assert (page.evaluate("prints"), opac.asked) == (1, [BOOK, BOOK])


def test_the_print_link_says_when_it_fails_and_can_be_tried_again(page, opac):
    part = visit(page, opac, "koha", BOOK)
    shown(part)
    opac.instead = ("text/plain", "Down", 503)
    part.locator(".marc-print-card").click()
    expect(part.get_by_role("alert")).to_have_text("The card could not be printed. Please try again.")
    opac.instead = None
    assert "Reeds" in printed(page)
    assert part.get_by_role("alert").count() == 0


def test_a_late_answer_is_not_put_in_the_next_page(page, opac):
    held = []
    page.route("**/*.marcxml", lambda route: held.append(route))
    part = visit(page, opac, "blacklight", BOOK, 'data-timeout="60"')
    page.click("#next")
    assert any(len(held) == 2 or page.wait_for_timeout(50) for _ in range(400))
    for route in held:
        with page.expect_request_finished(lambda request: request.method == "POST"):
            route.continue_()
    assert "No. 4 (1924)" in shown(part)


def test_another_catalogue_by_attributes(page, opac):
    opac.line = f"""<script src="{opac.api.base_url}embed.js" data-page="/Record/(?<id>\\d+)" data-target="#copies"
        data-marc="/catalog/{{id}}.marcxml" data-profile="oclc" data-language="fr-CA" data-links="vufind" data-base="/find/"></script>"""
    page.goto(opac.origin + PAGES["vufind"].format(SERIAL))
    assert "Imprimer la fiche" in shown(page.locator("#copies + .marc-embed"))
    assert page.locator("dd a").first.get_attribute("href") == "/find/Record/1"


@pytest.mark.parametrize(("language", "words"), [("fr-FR", "Historique du titre"), ("de", "Title history")])
def test_the_pages_language_if_we_have_it(page, opac, language, words):
    opac.language = language
    assert words in shown(visit(page, opac, "koha", SERIAL))


@pytest.mark.parametrize(
    ("number", "attributes", "changes", "cause"),
    [
        (HIDDEN, "", {}, "answered 404"),
        (BOOK, "", {"instead": ("text/html", "<!DOCTYPE html><p>Choose a style")}, "a web page, not MARC"),
        (BOOK, "", {"instead": ("application/xml", "<record><leader>")}, "answered 400: "),
        (BOOK, 'data-timeout="0.2"', {"delay": 1}, "no answer within 0.2 s"),
        (BOOK, 'data-profile="ours"', {}, "no profile 'ours'"),
        (BOOK, 'data-target="#details"', {}, "the page has no #details"),
        (BOOK, 'data-opac="sierra"', {}, "must be one of koha, vufind, blacklight, evergreen"),
    ],
)
def test_a_failure_leaves_the_page_and_says_why_once(page, opac, number, attributes, changes, cause):
    page.goto(opac.origin + PAGES["koha"].format(number))
    before = page.inner_html("body")
    vars(opac).update(changes)
    with page.expect_console_message(lambda message: message.type == "warning"):
        visit(page, opac, "koha", number, f'{attributes} data-show="full"')
    [line] = [
        line for line in page.said if not line.startswith("Failed to load resource")
    ]  # the browser's own
    assert cause in line
    assert (page.inner_html("body"), page.evaluate("document.adoptedStyleSheets.length")) == (before, 0)


def test_an_origin_that_is_not_allowed(page, opac, api):
    opac.line = f'<script src="{api.base_url}embed.js" data-opac="koha" defer></script>'
    with page.expect_console_message(lambda message: f"does not allow {opac.origin}" in message.text):
        page.goto(opac.origin + PAGES["koha"].format(BOOK))
    assert page.locator(".marc-embed").count() == 0


@pytest.mark.parametrize("name", PAGES)
def test_other_pages_are_left_in_silence(page, opac, name):
    opac.line = f'<script src="{opac.api.base_url}embed.js" data-opac="{name}" defer></script>'
    page.goto(f"{opac.origin}/catalog/?q=reeds")
    assert (page.said, [request for request in page.sent if request.resource_type == "fetch"]) == ([], [])


def test_it_is_small(api):
    response = api.get("embed.js")
    assert response.headers["content-type"] == "text/javascript; charset=utf-8"
    assert len(response.content) < 20_000
