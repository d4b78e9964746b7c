<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
  <data><char cp="002D"/><char cp="0031"/><range first-cp="0430" last-cp="0432"/></data>
  <rules>
    <rule name="mixed"><char cp="0430"/><any count="0+"/><char cp="0432"/></rule>
    <action disp="invalid" match="mixed"/>
  </rules>
</lgr>
