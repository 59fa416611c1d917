"""Zebra, a real SRU server, on the loopback address."""

import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import programs
import pymarc
from support import record

BOOKS = [
    "001 e1\n020 ## $a9780000000019\n245 00 $aReeds online.\n338 ## $aonline resource",
    "001 z1\n020 ## $z9780000000019\n245 00 $aReeds abridged.",
    "001 p1\n020 ## $a9780000000019 (pbk.)\n050 00 $aQK1$b.M6\n090 ## $aTHEIRS\n100 1# $aMoor, Ann.\n245 10 $aReeds.\n852 ## $hTHEIRS\n906 ## $atheirs",
    "001 p2\n020 ## $a0000000027\n245 00 $aMarées.",
    "001 p3\n010 ## $a   85000678 \n020 ## $a9780000000033\n245 00 $aTide tables.",
    """001 p4
020 ## $a9780000000057 :$c£4.95
050 00 $aQH541.5.S24$bL4 1998
082 00 $a577.6/9$221
100 1# $aLea, Ivy,$d1950-
245 14 $aThe salt marsh :$ba year /$cIvy Lea ; drawings by Tom Reed.
250 ## $a2nd ed.
260 ## $aLeeds :$bFen Press,$cc1998.
300 ## $axii, 212 p. :$bill. ;$c24 cm.
490 1# $aFen books ;$v2
500 ## $aIncludes index.
505 0# $aSpring -- Autumn.
600 10 $aThorne, Hilda.
650 #0 $aSalt marshes$zEngland.
700 1# $aReed, Tom.
830 #0 $aFen books ;$v2.""",
]
FILES = {
    "zebra.cfg": "profilePath: .:/usr/share/idzebra-2.0/tab\nmodulePath: {modules}\nattset: bib1.att\nrecordType: dom.dom.xml\n",
    "dom.xml": """<dom xmlns="http://indexdata.com/zebra-2.0">
        <extract name="index"><xslt stylesheet="index.xsl"/></extract>
        <retrieve name="marcxml"/>
        <input><xmlreader level="1"/></input></dom>""",
    "index.xsl": """<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:z="http://indexdata.com/zebra-2.0">
        <xsl:template match="/"><z:record>
        <xsl:for-each select="//*[@tag='020']/*"><z:index name="isbn:w"><xsl:value-of select="."/></z:index></xsl:for-each>
        <xsl:for-each select="//*[@tag='010']/*"><z:index name="lccn:w"><xsl:value-of select="."/></z:index></xsl:for-each>
        </z:record></xsl:template></xsl:stylesheet>""",
    "cql.properties": "set.cql = info:srw/cql-context-set/1/cql-v1.2\nset.bath = http://zing.z3950.org/cql/bath/2.0/\n"
    "index.bath.isbn = 1=isbn\nindex.bath.lccn = 1=lccn\nrelation.eq = 2=3\nposition.any = 3=3\nstructure.* = 4=1\n",
    "server.xml": """<yazgfs><listen id="here">tcp:127.0.0.1:{port}</listen>
        <server listenref="here"><config>zebra.cfg</config><cql2rpn>cql.properties</cql2rpn></server></yazgfs>""",
}


def source_file(path, url, more='isbn = "bath.isbn"\nlccn = "bath.lccn"'):
    path.write_text(
        f'format = 1\nurl = "{url}"\n{more}\n' + "requests_per_minute = 60000" * ("per_minute" not in more)
    )
    return path


@contextmanager
def running(folder):
    """Yield its address."""
    indexer, server = (programs.require(name, f"{name}-2.0") for name in ("zebraidx", "zebrasrv"))
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    modules = next(Path("/usr/lib").glob("*/idzebra-2.0/modules"))
    for name, text in FILES.items():
        (folder / name).write_text(text.format(port=port, modules=modules))
    records = b"".join(pymarc.record_to_xml(record(book), namespace=True) for book in BOOKS)
    (folder / "books.xml").write_bytes(b"<collection>%s</collection>" % records)
    subprocess.run([indexer, "update", "books.xml"], cwd=folder, check=True, capture_output=True)
    with subprocess.Popen([server, "-f", "server.xml"], cwd=folder, stderr=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None and not _answers(port):
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}/Default"
        finally:
            process.terminate()


def _answers(port):
    with socket.socket() as probe:
        return not probe.connect_ex(("127.0.0.1", port))
