"""Write the print desk as a static folder, in which a Web Worker takes the server's place.

    python web/build.py [FOLDER]

Only index.html and LICENSES.txt keep their names. Every other name has a hash of the contents, so a browser
can keep a file for good, and a page never gets a file of another build.
"""

import argparse
import base64
import gzip
import hashlib
import json
import re
import shutil
import sys
from pathlib import Path

from downloads import BuildError, downloaded
from licences import licences
from parts import Files, parts

from renderer.server.routes import ROUTES, answer
from renderer.server.service import Limits, Service

_HERE = Path(__file__).resolve().parent
_ROOT = _HERE.parent
_STATIC = _ROOT / "renderer/server/static"
_BUILT_NAME = re.compile(r"index\.html|LICENSES\.txt|[\w.]+-[0-9a-f]{12}(\.bin)?")
# The start of a src or href attribute. The group looks ahead at its path.
_ADDRESS = re.compile(r'\b(?:src|href)="(?=([^"#?]+))')
# The server's content security policy, widened to allow WebAssembly and the worker. With this policy, the
# browser itself refuses to contact any other host.
_POLICY = (
    "default-src 'self'; script-src 'self' blob: 'wasm-unsafe-eval' 'sha256-{}'; worker-src 'self' blob:; "
    "style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src 'self' data:; "
    "object-src 'none'; base-uri 'none'; form-action 'none'"
)


def build_site(downloads: Path) -> Files:
    """Return every file of the static website, by its path."""
    files = {}
    manifest = {}  # each part's file name and size, for the worker to download
    for name, content in parts(downloads).items():
        # We compress the part ourselves, because a web host may not. It is named .bin and not .gz, because
        # every host serves .bin, and none unpacks it on the way.
        file = f"{name.replace('.zip', '')}-{_short_hash(content)}.bin"
        files[file] = gzip.compress(content, mtime=0)
        manifest[name] = {"file": file, "size": len(files[file])}
    page = _page_files(downloads / "pyodide", manifest)
    index = page.pop("index.html").decode()
    folder = f"page-{_short_hash(repr(sorted(page.items())).encode())}"
    return {
        **files,
        **{f"{folder}/{name}": content for name, content in page.items()},
        "LICENSES.txt": licences(downloads).encode("utf-8-sig"),  # The BOM declares the encoding.
        "index.html": _adapt_index(index, folder, page).encode(),
    }


def _page_files(pyodide: Path, manifest: dict[str, dict[str, object]]) -> Files:
    """Return the page's scripts, styles and guides. A file in web/page replaces the server's of that name."""
    if not (_STATIC / "transport.js").is_file():
        raise BuildError(f"{_STATIC} has no transport.js for the worker to take the place of")
    page = {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for folder in (_STATIC, _HERE / "page")
        for path in folder.rglob("*")
        if path.is_file()
    }
    lock = {"info": json.loads((pyodide / "pyodide-lock.json").read_bytes())["info"], "packages": {}}
    constants = f"export const PARTS = {json.dumps(manifest)};\nexport const LOCK = {json.dumps(lock)};\n"
    service = Service((), (), None, Limits())
    guides = {path[1:]: answer(service, path).body for path in ROUTES if path.endswith(".html")}
    return page | {
        **guides,
        "parts.js": constants.encode(),
        "pyodide.js": (pyodide / "pyodide.mjs").read_bytes(),  # Not every host serves .mjs as script.
    }


def _adapt_index(html: str, folder: str, page: Files) -> str:
    """Adapt the server's index.html: add the security policy and loading screen, and link into `folder`."""
    script = (_HERE / "loading.js").read_text(encoding="utf-8")
    policy = _POLICY.format(base64.b64encode(hashlib.sha256(script.encode()).digest()).decode())
    head = f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
    head += '<meta name="referrer" content="no-referrer">'
    body = f"{(_HERE / 'loading.html').read_text(encoding='utf-8')}<script>{script}</script>"

    def point_into_folder(attribute: re.Match[str]) -> str:
        return f"{attribute[0]}{folder}/" if attribute[1] in page else attribute[0]

    html = _ADDRESS.sub(point_into_folder, html)
    for tag, added in ("<meta charset", head), ("<body", body):
        if not (found := re.search(f"{tag}[^>]*>", html)):
            raise BuildError(f"the server's index.html has no {tag}>")
        html = f"{html[: found.end()]}\n{added}{html[found.end() :]}"
    return html


def _short_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def write_site(files: Files, folder: Path) -> None:
    """Write the files into the folder, in place of an earlier build.

    Anything else in the folder, such as a host's .git or CNAME, is left alone.
    """
    if (folder / "index.html").exists():
        for path in folder.iterdir():
            if not _BUILT_NAME.fullmatch(path.name):
                continue
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=Path, default=_ROOT / "dist/web")
    parser.add_argument(
        "--downloads", type=Path, default=_ROOT / "dist/downloads", help="where downloads are cached"
    )
    arguments = parser.parse_args()
    try:
        index = arguments.folder / "index.html"
        if index.exists() and b'id="web-loading"' not in index.read_bytes():
            raise BuildError(f"{index} is some other page; give a folder for the print desk alone")
        files = build_site(downloaded(arguments.downloads.resolve()))
        write_site(files, arguments.folder)
    except (BuildError, OSError) as error:
        sys.exit(f"error: {error}")
    print(
        f"Wrote {sum(map(len, files.values())) / 1e6:.1f} MB to {arguments.folder}. Put it on any web host."
    )


if __name__ == "__main__":
    main()
