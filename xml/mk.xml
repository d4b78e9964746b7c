<?xml version="1.0" encoding="UTF-8"?>
<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
  <meta>
    <version>1</version>
    <date>2016-08-30</date>
    <language>mkd-Cyrl</language>
    <unicode-version>6.3.0</unicode-version>
    <description>The 31 letters of Macedonian and two with a grave accent, with digits and the hyphen.
      The facts come from ICANN's second-level reference LGR for Macedonian,
      by Michel Suignard and Asmus Freytag.</description>
    <references>
      <reference id="0">ICANN, second-level reference LGR for Macedonian</reference>
      <reference id="1">RFC 5891, section 4.2.3</reference>
    </references>
  </meta>
  <data>
    <char cp="002D" not-when="hyphen-minus-disallowed" tag="sc:Zyyy"/>
    <range first-cp="0030" last-cp="0039" tag="sc:Zyyy"/>
    <range first-cp="0430" last-cp="0438" tag="sc:Cyrl"/> <!-- а to и -->
    <range first-cp="043A" last-cp="0448" tag="sc:Cyrl"/> <!-- к to ш -->
    <char cp="0450" tag="sc:Cyrl"/> <!-- ѐ -->
    <char cp="0453" tag="sc:Cyrl"/> <!-- ѓ -->
    <char cp="0455" tag="sc:Cyrl"/> <!-- ѕ -->
    <range first-cp="0458" last-cp="045A" tag="sc:Cyrl"/> <!-- ј to њ -->
    <range first-cp="045C" last-cp="045D" tag="sc:Cyrl"/> <!-- ќ to ѝ -->
    <char cp="045F" tag="sc:Cyrl"/> <!-- џ -->
  </data>
  <rules>
    <rule name="leading-combining-mark" ref="1">
      <start/>
      <union>
        <class property="gc:Mn"/>
        <class property="gc:Mc"/>
      </union>
    </rule>
    <rule name="hyphen-minus-disallowed" ref="1" comment="First, last, or fourth after another hyphen">
      <choice>
        <rule><look-behind><start/></look-behind><anchor/></rule>
        <rule><anchor/><look-ahead><end/></look-ahead></rule>
        <rule><look-behind><start/><any/><any/><char cp="002D"/></look-behind><anchor/></rule>
      </choice>
    </rule>
    <rule name="extended-cp" ref="0" comment="A closed gate: no label is empty">
      <start/>
      <end/>
    </rule>
    <action disp="invalid" match="leading-combining-mark"/>
    <action disp="valid"/>
  </rules>
</lgr>
