"""Stand-ins for four catalogues on loopback: the addresses and the elements that each is known to have."""

import re
import threading
import time
from contextlib import contextmanager
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pymarc

import renderer

EXPORT = """\
LDR 00000nas#a2200000#a#4500
035 ## $a(OCoLC)1
245 00 $aPort news.
362 0# $a1901-1920.
780 00 $tQuay gazette
785 00 $tHarbour notes$w(OCoLC)2

LDR 00000nas#a2200000#a#4500
035 ## $a(OCoLC)2
245 00 $aHarbour notes.
260 ## $aWhitby :$bEskmouth Harbour Society,$c1921-1929.
362 0# $a1921-1929.
650 #0 $aHarbors$zEngland$vPeriodicals.
780 00 $tPort news$w(OCoLC)1
785 00 $tCoastal review$w(OCoLC)3
852 ## $aMAIN$bOld stacks$h387 HAR

LDR 00000nam#a2200000#a#4500
100 1# $aMoor, Ann.
245 10 $aReeds /$cAnn Moor.

LDR 00000naa#a2200000#a#4500
245 00 $aSoundings <img src=x> style="a".
773 0# $w(OCoLC)2$gNo. 4 (1924)

LDR 00000nas#a2200000#a#4500
035 ## $a(OCoLC)3
245 00 $aSecret review.
785 00 $tSecret sequel
942 ## $n1

LDR 00000nam#a2200000#a#4500
050 00 $aGC301$b.Q5
100 1# $aQuill, Ada,$d1901-1980.
245 10 $6880-01$aPrilivy :$ba survey.$nPart 2.
856 40 $uhttps://example.org/everyone
856 40 $uhttps://example.org/branch$9BR2
880 10 $6245-01$aПриливы :$ba survey.$nPart 2.
952 ## $aMAIN$o551.46 QUI$p31234$yBK
"""
SERIAL, BOOK, ARTICLE, HIDDEN, SHELVED = 2, 3, 4, 5, 6


def _numbered(number, fields):
    [record] = renderer.read(f"{fields}\n901 ## $c{number}\n999 ## $c{number}".encode())
    record.add_ordered_field(pymarc.Field("001", data=str(number)))
    return record


RECORDS = {n: _numbered(n, fields) for n, fields in enumerate(EXPORT.strip().split("\n\n"), 1)}


def public_marc(record):
    """The MARCXML that a catalogue gives to the public, which has no items."""
    public = pymarc.Record(leader=str(record.leader))
    public.fields = [field for field in record.fields if field.tag != "952"]
    return pymarc.record_to_xml(public, namespace=True)


PAGES = {
    "koha": "/cgi-bin/koha/opac-detail.pl?biblionumber={}",
    "vufind": "/vufind/Record/{}",
    "blacklight": "/catalog/{}",
    "evergreen": "/eg/opac/record/{}",
}
MARC = {
    "koha": "/api/v1/public/biblios/{}",
    "vufind": "/vufind/Record/{}/Export?style=MARCXML",
    "blacklight": "/catalog/{}.marcxml",
    "evergreen": "/opac/extras/supercat/retrieve/marcxml/record/{}",
}
_COINS = '<span class="Z3988" title="ctx_ver=Z39.88-2004"></span>'
_COPIES = (
    '<table id="copies" class="table"><tr><th>Main library</th><td>On loan until Friday</td></tr></table>'
)
_BODIES = {
    "koha": f"""<div id="catalogue_detail_biblio">{_COINS}<div class="record">VERNACULAR<h1 class="title">TITLE</h1>
        <span class="results_summary">Their details</span>LATER
        <span class="results_summary analytics"><span class="label">Analytics: </span><a href="/parts">Show analytics</a></span>
        <span class="results_summary volumes"><span class="label">Volumes: </span><a href="/set">Show volumes</a></span>
        <span class="results_summary"><a class="OpenURL" href="/resolver">OpenURL</a></span></div></div>{_COPIES}""",
    "vufind": f"""<div class="media"><div class="media-left">Cover</div><div class="media-body"><h1>TITLE</h1>
        <table class="table"><tr><th>Published</th><td>Their details</td></tr>ONLINE
        <tr><th>Tags:</th><td><a class="tag-record" href="/AddTag">Add Tag</a> <div class="tagList">No tags</div></td></tr>
        </table></div></div>{_COPIES}""",
    "blacklight": f"""<div id="document"><h1>TITLE</h1><dl class="document-metadata"><dt>Published</dt>
        <dd>Their details</dd></dl>{_COINS}</div>{_COPIES}<a id="next" href="/catalog/NEXT">Next</a>""",
    "evergreen": f"""<h1>Record details</h1><div id="canvas_main"><abbr class="unapi-id"></abbr>
        <div id="rdetail_title_div"><h2 id="rdetail_title">TITLE</h2></div><div><button id="btnMore">More</button>
        <div id="demo" class="collapse">Their details</div></div>
        <a href="/hold" aria-describedby="rdetail_title">Place Hold</a>{_COPIES}</div>""",
}
_FILES = {
    "/site.css": """body { margin: 0; font-family: sans-serif; } header { padding: 1em; background: #e4ece4; }
        main { max-width: 56em; margin: auto; padding: 1em; } a { color: rgb(0, 100, 60); } .collapse { display: none; }
        .media { display: flex; gap: 1em; } .media-body { flex: 1; min-width: 0; } .results_summary { display: block; } #copies { border: 1px solid; }""",
    # As Turbo does: swap the body and the head's links, keep a copy of the page that is left, and say so.
    "/turbo.js": """const left = new Map();
        const announce = () => document.dispatchEvent(new Event("EVENT"));
        const marc = (page) => page.querySelector("link[title]");
        let here = location.href;
        async function visit() {
          left.set(here, document.cloneNode(true));
          here = location.href;
          const page = left.get(here) ?? new DOMParser().parseFromString(await (await fetch(here)).text(), "text/html");
          marc(document).replaceWith(marc(page));
          document.body.replaceWith(page.body);
          announce();
        }
        addEventListener("click", (event) => {
          if (event.target.id !== "next") return;
          event.preventDefault();
          history.pushState(null, "", event.target.href);
          visit();
        });
        addEventListener("popstate", visit);
        addEventListener("DOMContentLoaded", announce);""",
}


def _body(name, number):
    """A record's page, with what the catalogue itself prints from the 245, 785, 856 and 880."""
    record = RECORDS[number]

    def each(tag, code, markup):
        return "".join(markup.format(escape(field[code])) for field in record.get_fields(tag))

    online = each("856", "u", '<a href="https://proxy.example.org/login?url={0}">{0}</a><br>')
    parts = {
        "NEXT": str(number + 1),
        "TITLE": escape(record["245"]["a"].rstrip(" :/") if name == "blacklight" else record.title),
        "VERNACULAR": each("880", "a", '<h2 class="title">{}</h2>'),
        "LATER": each(
            "785",
            "t",
            '<span class="results_summary succeeding_entry">Continued by: <a href="/search">{}</a></span>',
        ),
        "ONLINE": online and f"<tr><th>Online Access:</th><td>{online}</td></tr>",
    }
    return re.sub("|".join(parts), lambda found: parts[found[0]], _BODIES[name])


def _page(server, body, head=""):
    return f"""<!DOCTYPE html><html lang="{server.language}"><head><meta charset="utf-8"><title>Catalogue</title>
        <link rel="icon" href="/site.css"><link rel="stylesheet" href="/site.css">{head}{server.line}</head>
        <body><header><a href="/">Eskmouth Library</a></header><main>{body}</main></body></html>"""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.path in _FILES:
            kind = "text/css" if self.path.endswith("css") else "text/javascript"
            return self.reply(kind, _FILES[self.path].replace("EVENT", self.server.turbo_event))
        for name in PAGES:
            if number := self.number_in(MARC[name]):
                return self.marc(name, number)
            if number := self.number_in(PAGES[name]):
                head = f'<link rel="alternate" title="marcxml" href="{self.server.mount}{MARC[name].format(number)}"><script src="/turbo.js"></script>'
                body = _body(name, number)
                return self.reply("text/html", _page(self.server, body, head * (name == "blacklight")))
        return self.reply("text/html", _page(self.server, "<h1>Search</h1>"))

    def number_in(self, address):
        found = re.fullmatch(
            re.escape(self.server.mount + address).replace(r"\{\}", r"(\d+)") + r"(\?.*)?", self.path
        )
        return found and int(found[1])

    def marc(self, name, number):
        self.server.asked.append(number)
        time.sleep(self.server.delay)
        if self.server.instead:
            return self.reply(*self.server.instead)
        if name == "koha" and (number == HIDDEN or self.headers["Accept"] != "application/marcxml+xml"):
            return self.reply("application/json", '{"error": "Not found"}', 404 if number == HIDDEN else 406)
        return self.reply("application/xml", public_marc(RECORDS[number]).decode())

    def reply(self, kind, text, status=200):
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Set-Cookie", "session=reader; Path=/")
        if self.server.policy:
            self.send_header("Content-Security-Policy", self.server.policy)
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_):
        pass


class Catalogues(ThreadingHTTPServer):
    def reset(self):
        """`line` is what the librarian pasted, and `instead` is a reply in the place of any MARC."""
        self.line, self.language, self.policy, self.instead, self.delay, self.asked = (
            "",
            "en",
            "",
            None,
            0,
            [],
        )
        self.mount, self.turbo_event = "", "turbo:load"

    def handle_error(self, *_):
        """The browser may have stopped waiting."""


@contextmanager
def catalogues():
    with Catalogues(("127.0.0.1", 0), _Handler) as server:
        server.reset()
        server.origin = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
