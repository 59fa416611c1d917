"""Build the parts that the Web Worker downloads: Pyodide, and archives of the modules and fonts in use."""

import io
import re
import tempfile
import zipfile
from collections.abc import Iterable
from modulefinder import ModuleFinder
from pathlib import Path

from downloads import run

from renderer.cards.measuring import fonts

_HERE = Path(__file__).resolve().parent
_ROOT = _HERE.parent
# The parts of `renderer` that the worker does not need.
_UNUSED_PATHS = ("__main__.py", "cli", "previews", "server/static")
# The libraries' files that are needed, but that following imports would not find.
_LIBRARY_DATA = ("stdnum/isbn.dat", "uharfbuzz/_harfbuzz.abi3.so")
# The standard modules to leave out. We list them, because much of the standard library is imported by name
# or from C, so following its imports would miss modules that are needed.
_UNUSED_STANDARD_MODULES = re.compile(
    "__phello__|antigravity|argparse|bdb|cProfile|cmd|configparser|doctest|ftplib|imaplib|mailbox|optparse|"
    "pdb|pickletools|plistlib|poplib|profile|pstats|smtplib|socketserver|trace|unittest|wave|wsgiref|xmlrpc"
)

Files = dict[str, bytes]  # contents by path


def parts(downloads: Path) -> Files:
    """Return each part that the worker downloads, by its name.

    Our own code has an archive to itself, so that a new release of it is a small download.
    """
    pyodide, wheels = downloads / "pyodide", downloads / "wheels"
    renderer_files = _renderer_files()
    libraries = _read_files(
        wheels, [*_imported_library_files(renderer_files, wheels), *(wheels / name for name in _LIBRARY_DATA)]
    )
    archives = {
        "python_stdlib.zip": _standard_library(pyodide),
        "libraries.zip": libraries,
        "renderer.zip": renderer_files,
    }
    return {
        **_read_files(pyodide, [pyodide / "pyodide.asm.mjs", pyodide / "pyodide.asm.wasm"]),
        **_compile_archives(archives, pyodide),
        "fonts.zip": _zip_files(_font_packages(wheels)),
    }


def font_files(wheels: Path) -> list[Path]:
    """Return the path of every font that cards and labels may use, within the downloaded wheels."""
    named = [each for each in vars(fonts).values() if isinstance(each, fonts.Typeface)]
    return sorted({wheels.joinpath(*face.package, face.file) for face in (*named, *fonts._FALLBACKS)})


def _font_packages(wheels: Path) -> Files:
    """Return the font files, and an empty `__init__.py` for each package, so that its folder can be found."""
    files = _read_files(wheels, font_files(wheels))
    return files | {f"{name.split('/')[0]}/__init__.py": b"" for name in files}


def _renderer_files() -> Files:
    """Return our package's files and templates as a wheel would hold them, and answering.py."""
    package = _ROOT / "renderer"
    paths = [
        path
        for path in package.rglob("*")
        if path.is_file()
        and path.suffix not in (".pyc", ".so", ".pyd")
        and not any(path.is_relative_to(package / name) for name in _UNUSED_PATHS)
    ]
    templates = _read_files(_ROOT / "templates", filter(Path.is_file, (_ROOT / "templates").rglob("*")))
    return {
        **_read_files(_ROOT, paths),
        **{f"renderer/_templates/{name}": content for name, content in templates.items()},
        **_read_files(_HERE, [_HERE / "answering.py"]),
    }


def _imported_library_files(renderer_files: Files, wheels: Path) -> list[Path]:
    """Return the libraries' Python files that our modules import, directly or indirectly."""
    finder = ModuleFinder([str(wheels)])
    for name in renderer_files:
        if name.startswith("renderer/") and name.endswith(".py"):
            finder.run_script(str(_ROOT / name))
    found = [Path(module.__file__) for module in finder.modules.values() if module.__file__]
    return [path for path in found if path.is_relative_to(wheels) and path.suffix == ".py"]


def _standard_library(pyodide: Path) -> Files:
    """Return the files of Pyodide's standard library, without the modules that we know are unused."""
    with zipfile.ZipFile(pyodide / "python_stdlib.zip") as archive:
        files = {}
        for name in archive.namelist():
            top_module = re.split("[./]", name)[0]
            if not _UNUSED_STANDARD_MODULES.fullmatch(top_module):
                files[name] = archive.read(name)
        return files


def _compile_archives(archives: dict[str, Files], pyodide: Path) -> Files:
    """Return each archive as a ZIP file of bytecode.

    Pyodide does the compiling, because bytecode suits only the version of Python that made it.
    """
    with tempfile.TemporaryDirectory() as folder:
        for name, files in archives.items():
            Path(folder, name).write_bytes(_zip_files(files))
        run("node", _HERE / "precompile.mjs", pyodide, folder, *archives)
        return {name: Path(folder, name).read_bytes() for name in archives}


def _read_files(folder: Path, paths: Iterable[Path]) -> Files:
    """Return the contents of the files, by their paths relative to the folder."""
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _zip_files(files: Files) -> bytes:
    """Return a ZIP archive of the files, without dates, so that the same files give the same bytes.

    It is not compressed here, because the whole archive is compressed later.
    """
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in sorted(files):
            archive.writestr(zipfile.ZipInfo(name), files[name])
    return packed.getvalue()
