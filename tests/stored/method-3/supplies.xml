<?xml version="1.0"?>
<!-- Invented. -->
<opsa-mef>
  <define-fault-tree name="supplies">
    <define-gate name="no-supply">
      <and><basic-event name="supply-1"/><basic-event name="supply-2"/></and>
    </define-gate>
    <define-basic-event name="supply-1"><parameter name="supply"/></define-basic-event>
    <define-basic-event name="supply-2"><parameter name="supply"/></define-basic-event>
    <define-parameter name="supply">
      <lognormal-deviate><float value="1e-3"/><float value="3"/><float value="0.95"/></lognormal-deviate>
    </define-parameter>
  </define-fault-tree>
</opsa-mef>
