"""Compile archives of Python files to bytecode. Pyodide runs this while the web desk is being built."""

import marshal
from importlib.util import MAGIC_NUMBER
from zipfile import ZipFile, ZipInfo

_WITH_SOURCE = "stdnum/"  # This library stays as source, because its licence, the LGPL, asks for that.


def precompile(path: str) -> None:
    """Rewrite a ZIP archive, with a .pyc file in place of each .py file."""
    with ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    with ZipFile(path, "w") as archive:
        for name, content in files.items():
            if name.endswith(".py") and not name.startswith(_WITH_SOURCE):
                code = compile(content, name, "exec", dont_inherit=True)
                header = MAGIC_NUMBER + bytes(12)  # The flags, the source's date and its size are all zero.
                archive.writestr(ZipInfo(f"{name}c"), header + marshal.dumps(code))
            else:
                archive.writestr(ZipInfo(name), content)
