<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
  <meta><version>1</version><date>2026-12-20</date></meta>
  <data>
    <char cp="002D"/>
    <char cp="0031" not-when="at-start"/>
    <char cp="0061"/>
    <char cp="0065"><var cp="00E9" not-when="at-start" type="blocked"/></char>
    <char cp="0073"/>
    <char cp="0073 0073"><var cp="00DF" type="blocked"/></char>
    <char cp="00DF"><var cp="0073 0073" type="allocatable"/></char>
    <char cp="00E9"><var cp="0065" type="allocatable"/><var cp="00E9" type="accented"/></char>
    <char cp="0301"/>
  </data>
  <rules>
    <rule name="at-start"><look-behind><start/></look-behind><anchor/></rule>
    <rule name="triple"><char cp="0061" count="3"/></rule>
    <action disp="invalid" match="triple"/>
    <action disp="example.org:held" only-variants="accented"/>
  </rules>
</lgr>
