<?xml version="1.0" encoding="UTF-8"?>
<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
  <meta>
    <version>2</version>
    <date>2021-05-18</date>
    <language>bg</language>
    <unicode-version>6.3.0</unicode-version>
    <description>The 30 letters of Bulgarian, with digits and the hyphen. Two letters with a grave
      accent are off until the context extended-cp is lifted.
      The facts come from ICANN's second-level reference LGR for Bulgarian,
      by Michel Suignard and Asmus Freytag.</description>
    <references>
      <reference id="0">ICANN, second-level reference LGR for Bulgarian</reference>
      <reference id="1">RFC 5891, section 4.2.3</reference>
    </references>
  </meta>
  <data>
    <char cp="002D" not-when="hyphen-minus-disallowed" tag="sc:Zyyy"/>
    <range first-cp="0030" last-cp="0039" tag="sc:Zyyy"/>
    <range first-cp="0430" last-cp="044A" tag="sc:Cyrl"/> <!-- а to ъ -->
    <char cp="044C" tag="sc:Cyrl"/> <!-- ь -->
    <range first-cp="044E" last-cp="044F" tag="sc:Cyrl"/> <!-- ю to я -->
    <char cp="0450" when="extended-cp" tag="sc:Cyrl"/> <!-- ѐ -->
    <char cp="045D" when="extended-cp" tag="sc:Cyrl"/> <!-- ѝ -->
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
