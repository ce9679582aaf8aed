# Invented. Release 0.2.0 built the notebook, and counted the display's hours as the valve's.
version: 1
name: Method 2
document: {number: M-2, revision: A, date: 2026-12-23}
requirements: [{id: R1, component: valve, mttf: 40 h}]
components:
  valve:
    failures: {file: weekly.csv, include: {component: valve}}
