<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented records, laid out as Koha exports them. The copies whose location (952 $c) is STAFF are for staff only. -->
<collection xmlns="http://www.loc.gov/MARC21/slim">
  <record>
    <leader>00000nam a2200000 a 4500</leader>
    <datafield ind1=" " ind2=" " tag="020">
      <subfield code="a">9780000000019</subfield>
    </datafield>
    <datafield ind1="1" ind2=" " tag="100">
      <subfield code="a">Quill, Ann.</subfield>
    </datafield>
    <datafield ind1="1" ind2="0" tag="245">
      <subfield code="a">Fen drains /</subfield>
      <subfield code="c">Ann Quill.</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="260">
      <subfield code="a">Leeds :</subfield>
      <subfield code="b">Fen Press,</subfield>
      <subfield code="c">1994.</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="300">
      <subfield code="a">180 p. :</subfield>
      <subfield code="b">maps ;</subfield>
      <subfield code="c">24 cm.</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="952">
      <subfield code="a">MAIN</subfield>
      <subfield code="b">MAIN</subfield>
      <subfield code="c">STAFF</subfield>
      <subfield code="o">OFFICE 12</subfield>
      <subfield code="p">30001</subfield>
      <subfield code="y">BK</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="952">
      <subfield code="a">MAIN</subfield>
      <subfield code="b">MAIN</subfield>
      <subfield code="c">GEN</subfield>
      <subfield code="o">627.5 QUI</subfield>
      <subfield code="p">30002</subfield>
      <subfield code="y">BK</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="999">
      <subfield code="c">1</subfield>
      <subfield code="d">1</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nas a2200000 a 4500</leader>
    <controlfield tag="001">2</controlfield>
    <datafield ind1="0" ind2="0" tag="245">
      <subfield code="a">Harbour news.</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="260">
      <subfield code="a">Whitby :</subfield>
      <subfield code="b">Eskmouth Harbour Society,</subfield>
      <subfield code="c">1990-1999.</subfield>
    </datafield>
    <datafield ind1="0" ind2="0" tag="780">
      <subfield code="t">Harbour staff bulletin</subfield>
      <subfield code="w">3</subfield>
    </datafield>
    <datafield ind1="0" ind2="0" tag="785">
      <subfield code="t">Quay review</subfield>
      <subfield code="w">4</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="952">
      <subfield code="a">MAIN</subfield>
      <subfield code="b">MAIN</subfield>
      <subfield code="c">GEN</subfield>
      <subfield code="o">387.1 HAR</subfield>
      <subfield code="p">30003</subfield>
      <subfield code="y">CR</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="999">
      <subfield code="c">2</subfield>
      <subfield code="d">2</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nas a2200000 a 4500</leader>
    <controlfield tag="001">3</controlfield>
    <datafield ind1="0" ind2="0" tag="245">
      <subfield code="a">Harbour staff bulletin.</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="260">
      <subfield code="a">Whitby :</subfield>
      <subfield code="b">Eskmouth Harbour Society,</subfield>
      <subfield code="c">1980-1989.</subfield>
    </datafield>
    <datafield ind1="0" ind2="0" tag="785">
      <subfield code="t">Harbour news</subfield>
      <subfield code="w">2</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="952">
      <subfield code="a">MAIN</subfield>
      <subfield code="b">MAIN</subfield>
      <subfield code="c">STAFF</subfield>
      <subfield code="o">OFFICE 30</subfield>
      <subfield code="p">30004</subfield>
      <subfield code="y">CR</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="999">
      <subfield code="c">3</subfield>
      <subfield code="d">3</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nas a2200000 a 4500</leader>
    <controlfield tag="001">4</controlfield>
    <datafield ind1="0" ind2="0" tag="245">
      <subfield code="a">Quay review.</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="260">
      <subfield code="a">Whitby :</subfield>
      <subfield code="b">Eskmouth Harbour Society,</subfield>
      <subfield code="c">2000-</subfield>
    </datafield>
    <datafield ind1="0" ind2="0" tag="780">
      <subfield code="t">Harbour news</subfield>
      <subfield code="w">2</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="952">
      <subfield code="a">MAIN</subfield>
      <subfield code="b">MAIN</subfield>
      <subfield code="c">GEN</subfield>
      <subfield code="o">387.1 QUA</subfield>
      <subfield code="p">30005</subfield>
      <subfield code="y">CR</subfield>
    </datafield>
    <datafield ind1=" " ind2=" " tag="999">
      <subfield code="c">4</subfield>
      <subfield code="d">4</subfield>
    </datafield>
  </record>
</collection>
