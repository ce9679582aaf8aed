# The FC-200 at its critical design review. cdr-results.json is the results.json of its build.
# Everything here is invented: the programme, its requirements and all of its data.
version: 1
name: FC-200 flight control software
description: >-
  The FC-200 flies a 600 kg uncrewed survey aircraft from take-off to landing. The programme and
  all of its data are invented, to show every chapter of the notebook.
cmm_level: 3

document:
  number: FC200-SRN-001
  revision: A
  date: 2026-03-02
  milestone: CDR
  as_of: 2026-03-02
  contract: EXAMPLE-25-C-0200
  cdrl: A014
  data_item: DI-EXAMPLE-0001
  prepared_for: Example survey aircraft programme office
  prepared_by: Example Avionics, reliability engineering
  logo: logo.svg
  marking: EXAMPLE · INVENTED DATA
  distribution: A
  draft: yes

mission:
  duration: 4 h
  phases:
    take-off: {duration: 15 min, modes: {departure: 100%}}
    transit: {duration: 1 h, modes: {linked: 100%}}
    survey: {duration: 150 min, modes: {linked: 60%, autonomous: 40%}}
    landing: {duration: 15 min, modes: {approach: 100%}}
  modes:
    departure: [datalink]
    linked: [datalink]
    autonomous: {datalink: 20%}
    approach: [datalink, autoland]

requirements:
  - id: REL-1
    text: The flight control system shall have an MTTF of at least 100 operating hours.
    mttf: 100 h
  - id: REL-2
    text: Navigation shall complete a mission without failure with a probability of 0.99.
    component: navigation
    reliability: 0.99
    over: 4 h
  - id: REL-3
    text: The control laws shall fail no more than twice in 1,000 operating hours.
    component: control-laws
    failure_intensity: 2 per 1000 h
  - id: REL-4
    text: Automatic landing shall complete an approach without failure with a probability of 0.995.
    component: autoland
    reliability: 0.995
    over: 15 min
    confidence: 95%
  - id: REL-5
    text: The datalink manager shall have an MTTF of at least 400 operating hours.
    component: datalink
    mttf: 400 h

components:
  control-laws:
    description: Inner and outer control loops, envelope protection and actuator commands
    size: 18 KSLOC
    language: Ada
    allocation: {criticality: 2}
  navigation:
    description: Inertial and satellite navigation filter, air data and route following
    size: 42 KSLOC
    language: Ada
    allocation: {criticality: 3}
    failures:
      file: navigation-issues.csv
      include: {Issue Type: Bug, component: Navigation, Priority: [Critical, Major]}
      exclude: {Resolution: Duplicate}
      test_hours: navigation-hours.csv
      count_by: week
      time: execution
      compression: 12
      source: Invented. Issue tracker export and rig diary.
  autoland:
    description: Approach guidance, flare and go-around
    size: 9 KSLOC
    language: Ada
    allocation: {criticality: 10}
  datalink:
    description: Command and telemetry links, and the lost-link procedure
    size: 26 KSLOC
    language: C++
    cmm_level: 2
    allocation: {criticality: 4}
  health-monitor:
    description: Watchdog, built-in test and lane changeover
    language: C
    allocation: {criticality: 1}
    size: 400 SLOC

hardware:
  flight-computer:
    description: Processor, power supply and interfaces
    mttf: 4000 h
    source: Invented supplier's prediction
  air-data-unit:
    description: Pressure and temperature sensors
    failure_rate: 150 per million h
    quantity: 2
    source: Invented supplier's prediction

allocation: {requirement: REL-1, method: criticality, reserve: 10%}

prediction:
  method: history
  history: past-products.csv
  rl_tr_92_52:
    application: airborne
    development: embedded
    anomaly_management: 25%
    traceability: yes
    quality_review: yes
  usage: 12
  duty: 8%

fmea:
  file: fmea-cdr.csv
  safety_requirements: safety-requirements.csv
  not_applicable:
    Stabilise pitch and roll: [unrecognised-hazard, inadequate-response]
    Limit speed and angle of attack: [sequence]
    Estimate position and attitude: [commission]

fault_trees:
  files: [loss-of-control-cdr.yaml, hard-landing.yaml]
  thresholds: {severity: critical, probability: 1e-9}

process:
  techniques: techniques.csv
