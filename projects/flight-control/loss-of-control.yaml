# Invented, like everything in this project.
gates:
  loss-of-control:
    description: Loss of control in flight
    severity: catastrophic
    or: [no-commands, wrong-commands, power-lost]
  no-commands:
    description: No lane commands the surfaces
    # Both lanes run the same control laws on the same inputs, so the standby lane is no cure for them.
    or: [control-task-stops, no-computer]
  no-computer:
    description: No working computer is in command
    and: [computer-a, no-takeover]
  no-takeover:
    description: The standby lane does not take over
    or: [no-changeover, computer-b, single-lane-dispatch]
  wrong-commands:
    description: The surfaces are driven wrongly
    or: [hard-over-passes, stall-entered, false-attitude, air-data-lost]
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
  air-data-lost:
    description: Both air data units fail
    and: [air-data-1, air-data-2]
  # Also an input in hard-landing.yaml.
  inertial-data-lost:
    description: Two of the three inertial units fail
    at_least: 2
    of: [inertial-1, inertial-2, inertial-3]

events:
  control-task-stops:
    description: Control laws stop on both lanes
    component: control-laws
    rate: estimated
    share: 20%
  hard-over:
    description: Control laws command a hard-over
    component: control-laws
    rate: estimated
    share: 10%
  stall-not-recognised:
    description: Envelope protection misses a stall
    component: control-laws
    rate: estimated
    share: 5%
  attitude-diverges:
    description: Attitude diverges without warning
    component: navigation
    rate: estimated
    share: 5%
  no-changeover: {description: Lane monitor does not change over, component: health-monitor, probability: 1e-3}
  monitor-misses: {description: Command monitor misses it, component: health-monitor, probability: 2e-3}
  computer-a: {description: Computer A fails, component: computer-a, rate: predicted, error_factor: 3}
  computer-b: {description: Computer B fails, component: computer-b, rate: predicted, error_factor: 3}
  air-data-1: {description: Air data unit 1 fails, component: air-data-1, rate: predicted, error_factor: 3}
  air-data-2: {description: Air data unit 2 fails, component: air-data-2, rate: predicted, error_factor: 3}
  inertial-1: {description: Inertial unit 1 fails, rate: 100 per million h}
  inertial-2: {description: Inertial unit 2 fails, like: inertial-1}
  inertial-3: {description: Inertial unit 3 fails, like: inertial-1}
  standby-attitude-fails: {description: No reversion to standby attitude, probability: 1e-3}
  icing: {description: Ice forms on the wing, probability: 1e-3, undeveloped: yes}
  power-lost: {description: Both power buses fail, rate: 0.2 per million h, undeveloped: yes}
  single-lane-dispatch: {description: Flight begins with one lane out, house: no}

common_causes:
  both-computers:
    description: One cause fails both computers
    members: [computer-a, computer-b]
    beta: 2%
  both-air-data-units:
    description: Ice blocks both air data units
    members: [air-data-1, air-data-2]
    beta: 5%
