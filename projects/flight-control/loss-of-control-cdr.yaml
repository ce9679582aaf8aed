# Invented, like everything in this project. This is the tree of the design review, with two faults
# that the cross-checks find: it credits the standby lane against the control laws, which both lanes
# run, and it gives the computers too low a rate. loss-of-control.yaml is the mended one.
gates:
  loss-of-control:
    description: Loss of control in flight
    severity: catastrophic
    or: [no-commands, wrong-commands, power-lost]
  no-commands:
    description: No lane commands the surfaces
    and: [active-lane-fails, no-takeover]
  active-lane-fails:
    description: The active lane stops
    or: [control-task-stops, computer-a]
  no-takeover:
    description: The standby lane does not take over
    or: [no-changeover, computer-b, single-lane-dispatch]
  wrong-commands:
    description: The surfaces are driven wrongly
    or: [hard-over-passes, stall-entered, false-attitude]
  hard-over-passes:
    description: A hard-over reaches the actuators
    and: [hard-over, monitor-misses]
  stall-entered:
    description: The aircraft stalls
    and: [stall-not-recognised, icing]
  false-attitude:
    description: The loops fly a false attitude
    and: [attitude-wrong, standby-attitude-fails]
  attitude-wrong:
    description: The attitude solution is wrong
    or: [attitude-diverges, inertial-data-lost]
  # Also an input in hard-landing.yaml.
  inertial-data-lost:
    description: Two of the three inertial units fail
    at_least: 2
    of: [inertial-1, inertial-2, inertial-3]

events:
  control-task-stops:
    description: Control laws give no command
    component: control-laws
    rate: allocated
    share: 20%
  hard-over:
    description: Control laws command a hard-over
    component: control-laws
    rate: allocated
    share: 10%
  stall-not-recognised:
    description: Envelope protection misses a stall
    component: control-laws
    rate: allocated
    share: 5%
  attitude-diverges:
    description: Attitude diverges without warning
    component: navigation
    rate: allocated
    share: 5%
  no-changeover: {description: Lane monitor does not change over, component: health-monitor, probability: 1e-3}
  monitor-misses: {description: Command monitor misses it, component: health-monitor, probability: 2e-3}
  computer-a: {description: Computer A fails, rate: 40 per million h}
  computer-b: {description: Computer B fails, rate: 40 per million h}
  inertial-1: {description: Inertial unit 1 fails, rate: 100 per million h}
  inertial-2: {description: Inertial unit 2 fails, rate: 100 per million h}
  inertial-3: {description: Inertial unit 3 fails, rate: 100 per million h}
  standby-attitude-fails: {description: No reversion to standby attitude, probability: 1e-3}
  icing: {description: Ice forms on the wing, probability: 1e-3, undeveloped: yes}
  power-lost: {description: Both power buses fail, rate: 0.2 per million h, undeveloped: yes}
  single-lane-dispatch: {description: Flight begins with one lane out, house: no}

common_causes:
  both-computers:
    description: One cause fails both computers
    members: [computer-a, computer-b]
    beta: 2%
