# Invented. Release 0.3.0 built the notebook. It took the deviates at their means, and did not see
# that the tree credits a second lane against the software, and gives the computers too low a rate.
version: 1
name: Method 3
document: {number: M-3, revision: A, date: 2026-12-24}
mission: {duration: 2 h}
requirements: [{id: R1, component: control, mttf: 100 h}]
components:
  control:
    failures: {unit: h, time: operating, times: [5, 20, 60, 150, 400], end_time: 1500}
hardware: {main-computer: {mttf: 2000 h}}
fault_trees:
  files: [supplies.xml]
  gates:
    no-control: {or: [no-lane, no-supply]}
    no-lane: {and: [active-lane-stops, no-takeover]}
    active-lane-stops: {or: [task-stops, computer-a]}
    no-takeover: {or: [no-changeover, computer-b]}
  events:
    task-stops: {component: control, rate: estimated, share: 20%}
    no-changeover: {probability: 1e-3}
    computer-a: {rate: 50 per million h}
    computer-b: {rate: 50 per million h}
