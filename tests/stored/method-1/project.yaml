# Invented. Release 0.1.0 built the notebook, and later corrections move its verdicts.
version: 1
name: Method 1
cmm_level: 3
document: {number: M-1, revision: A, date: 2026-12-21}
mission: {duration: 2 h}
hardware: {board: 4 per 1000 h}
requirements:
  - {id: SYS, mttf: 80 h}
  - {id: VALVE, component: valve, reliability: 0.8, per: stroke}
  - {id: PANEL, component: panel, mttf: 150 h}
  - {id: PUMP, component: pump, mttf: 60 h}
components:
  pump:
    failures: {unit: h, time: operating, times: [5, 20, 60, 150, 400], end_time: 1500}
  panel: {size: 300 KSLOC}
  valve: {size: 1 KSLOC}
demonstrations:
  - {id: V1, requirement: VALVE, method: runs, allowed_failures: 0, observed: {runs: 11, failures: 4}}
  - {id: V2, requirement: VALVE, method: runs, allowed_failures: 0, observed: {runs: 11, failures: 5}}
  - {id: V3, requirement: VALVE, method: runs, allowed_failures: 0, observed: {runs: 11, failures: 0}}
  - {id: P1, requirement: PANEL, method: sequential, observed: {duration: 2 min, failures: 0}}
