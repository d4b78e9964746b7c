<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
  <data><range first-cp="0915" last-cp="0918"/><char cp="094D"/></data>
  <rules>
    <rule name="stack"><any/><char cp="094D"/><class count="2">0915-0918</class></rule>
    <action disp="invalid" match="stack"/>
  </rules>
</lgr>
