<?xml version="1.0" encoding="UTF-8"?>
<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
  <meta>
    <version>2</version>
    <date>2021-05-18</date>
    <language>uk</language>
    <unicode-version>6.3.0</unicode-version>
    <description>The 33 letters of Ukrainian, with digits and the hyphen. Six letters of neighbouring
      languages are off until the context extended-cp is lifted.
      The facts come from ICANN's second-level reference LGR for Ukrainian,
      by Michel Suignard and Asmus Freytag.</description>
    <references>
      <reference id="0">ICANN, second-level reference LGR for Ukrainian</reference>
      <reference id="1">RFC 5891, section 4.2.3</reference>
    </references>
  </meta>
  <data>
    <char cp="002D" not-when="hyphen-minus-disallowed" tag="sc:Zyyy"/>
    <range first-cp="0030" last-cp="0039" tag="sc:Zyyy"/>
    <range first-cp="0430" last-cp="0449" tag="sc:Cyrl"/> <!-- а to щ -->
    <char cp="044A" when="extended-cp" tag="sc:Cyrl"/> <!-- ъ -->
    <char cp="044B" when="extended-cp" tag="sc:Cyrl"/> <!-- ы -->
    <char cp="044C" tag="sc:Cyrl"/> <!-- ь -->
    <char cp="044D" when="extended-cp" tag="sc:Cyrl"/> <!-- э -->
    <range first-cp="044E" last-cp="044F" tag="sc:Cyrl"/> <!-- ю to я -->
    <char cp="0451" when="extended-cp" tag="sc:Cyrl"/> <!-- ё -->
    <char cp="0454" tag="sc:Cyrl"/> <!-- є -->
    <range first-cp="0456" last-cp="0457" tag="sc:Cyrl"/> <!-- і to ї -->
    <char cp="045E" when="extended-cp" tag="sc:Cyrl"/> <!-- ў -->
    <char cp="0491" tag="sc:Cyrl"/> <!-- ґ -->
    <char cp="04C2" when="extended-cp" tag="sc:Cyrl"/> <!-- ӂ -->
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
