"""Finds the XML files inside an XLSX package, by following the relationships that the package declares."""

import posixpath
import zipfile
from contextlib import suppress
from itertools import islice
from urllib.parse import unquote

from renderer.reading.spreadsheets.markup import tags_in

_MOST_TAGS = 400_000  # in one file of relationships


def _standard_path(path: str) -> str:
    r"""Return the form in which a package's paths are compared: "XL\Styles.xml" gives "/xl/styles.xml"."""
    return posixpath.normpath(posixpath.join("/", unquote(path).replace("\\", "/").lower()))


def members_by_path(archive: zipfile.ZipFile) -> dict[str, str]:
    """Map the standard path of each file, such as "/xl/styles.xml", to its name in the archive."""
    return {_standard_path(name): name for name in archive.namelist()}


def related_parts(archive: zipfile.ZipFile, part: str) -> dict[str, str]:
    """Return the names of the files that the file `part` refers to. A `part` of "" is the package itself.

    Each name is listed under its relationship's id, such as "rId1", and also under the last word of the
    relationship's type, such as "styles". The name is "" if the archive lacks the file.
    """
    members = members_by_path(archive)
    folder, file_name = posixpath.split(_standard_path(part))
    relationships = members.get(posixpath.join(folder, "_rels", f"{file_name}.rels"))
    if not relationships:
        return {}
    parts = {}
    for name, link, _ in islice(tags_in(archive, relationships), _MOST_TAGS):
        if name == "Relationship":
            target = posixpath.join(folder, link["Target"].replace("\\", "/"))
            member = members.get(_standard_path(target), "")
            parts[link.get("Id", "")] = parts[posixpath.basename(link.get("Type", ""))] = member
    return parts


def workbook_part(archive: zipfile.ZipFile) -> str:
    """Return the name of the XML file that lists the sheets, or "" if the archive is not an XLSX workbook."""
    # A damaged package can raise many kinds of error. Its workbook may still be in the usual place.
    with suppress(Exception):
        document = related_parts(archive, "")["officeDocument"]
        if next(tags_in(archive, document)).name == "workbook":  # a Word file's is "document"
            return document
    return members_by_path(archive).get("/xl/workbook.xml", "")
