<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0">
  <data>
    <range first-cp="0061" last-cp="007A"/>
    <range first-cp="0915" last-cp="0928"/>
    <range first-cp="0A95" last-cp="0AA8"/>
    <range first-cp="0C15" last-cp="0C28"/>
    <range first-cp="0D15" last-cp="0D28"/>
    <range first-cp="0E01" last-cp="0E2E"/>
    <range first-cp="1000" last-cp="1021"/>
    <range first-cp="10D0" last-cp="10F0"/>
    <range first-cp="1200" last-cp="1248"/>
    <range first-cp="1440" last-cp="1445"/>
    <range first-cp="1483" last-cp="1489"/>
    <range first-cp="14C6" last-cp="14CD"/>
    <range first-cp="1509" last-cp="1511"/>
    <range first-cp="154C" last-cp="1555"/>
    <range first-cp="158F" last-cp="1599"/>
    <range first-cp="15D2" last-cp="15DD"/>
    <range first-cp="1600" last-cp="160C"/>
    <range first-cp="1780" last-cp="17A2"/>
  </data>
  <rules>
    <rule name="pair"><class>0915-0928 1200-1248 1440-1700</class><class>0E01-0E2E 1000-1021 10D0-10F0 1780-17A2</class></rule>
    <action disp="invalid" match="pair"/>
  </rules>
</lgr>
