MIL-STD-882E:
  source: MIL-STD-882E, System Safety. The probability limits are the standard's examples.
  checked: read in the standard
  severities:
    catastrophic: I Catastrophic
    critical: II Critical
    marginal: III Marginal
    negligible: IV Negligible
  likelihoods:
    frequent: A Frequent
    probable: B Probable
    occasional: C Occasional
    remote: D Remote
    improbable: E Improbable
    eliminated: F Eliminated
  probability_limits: {frequent: 1e-1, probable: 1e-2, occasional: 1e-3, remote: 1e-6}
  risks: [high, serious, medium, low]
  # By likelihood, and then by severity.
  matrix:
    frequent: [high, high, serious, medium]
    probable: [high, high, serious, medium]
    occasional: [high, serious, medium, low]
    remote: [serious, medium, medium, low]
    improbable: [medium, medium, medium, low]
  # By software control category, and then by severity.
  software_criticality:
    autonomous: [1, 1, 3, 4]
    semi-autonomous: [1, 2, 3, 4]
    redundant-fault-tolerant: [2, 3, 4, 4]
    influential: [3, 4, 4, 4]
    no-safety-impact: [5, 5, 5, 5]

MIL-STD-1629A:
  source: MIL-STD-1629A, task 102, the qualitative approach.
  checked: secondary; the names are as the online help of DSI International's eXpress quotes them
  likelihoods:
    frequent: A Frequent
    reasonably-probable: B Reasonably probable
    occasional: C Occasional
    remote: D Remote
    extremely-unlikely: E Extremely unlikely
