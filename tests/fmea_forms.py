"""FMEA forms of the usual kinds. All of their content is invented.

In a sheet, "<" is a cell merged with the one to its left and "^" one merged with the one above.
"""

import csv
import io
import re
from typing import NamedTuple

import xlsxwriter


class Form(NamedTuple):
    """`ranking` has the modes from worst to best, and `rpn` their numbers in the sheet's order."""

    sheets: dict[str, str]
    ranking: list[str]
    rpn: list[int] | None = None
    after: list[int | None] | None = None


def cells_of(text):
    return [[cell.strip() for cell in line.split("|")] for line in text.strip("\n").split("\n")]


def as_csv(text):
    """As a spreadsheet saves it, with the merges lost."""
    rows = [["" if cell in ("<", "^") else cell for cell in row] for row in cells_of(text)]
    width, output = max(map(len, rows)), io.StringIO()
    csv.writer(output).writerows(row + [""] * (width - len(row)) for row in rows)
    return output.getvalue()


def as_xlsx(sheets):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        for name, text in sheets.items():
            page = book.add_worksheet(name)
            cells = {(r, c): x for r, row in enumerate(cells_of(text)) for c, x in enumerate(row)}
            for (top, left), cell in cells.items():
                if cell in ("", "<", "^"):
                    continue
                bottom, right = top, left
                while cells.get((bottom + 1, left)) == "^":
                    bottom += 1
                while cells.get((top, right + 1)) == "<":
                    right += 1
                if (bottom, right) != (top, left):
                    page.merge_range(top, left, bottom, right, "")
                page.write(top, left, int(cell) if re.fullmatch(r"\d+", cell) else cell)
    return output.getvalue()


AIAG = (
    "POTENTIAL FAILURE MODE AND EFFECTS ANALYSIS (DESIGN FMEA)|<|<|<\n"
    "System:|Door|||Design responsibility:|Body|||FMEA number:|1234\n"
    "Core team:|A, B|||Key date:|Q3|||Revision date:|May\n\n"
    "Item / Function|Requirement|Potential Failure Mode|Potential Effect(s) of Failure|Severity|"
    "Classification|Potential Cause(s) of Failure|Current Design|<|<|<|RPN|Recommended Action|"
    "Responsibility & Target Completion Date|Action Results|<|<|<|<\n"
    "^|^|^|^|^|^|^|Controls Prevention|Occurrence|Controls Detection|Detection|^|^|^|"
    "Actions Taken Completion Date|Severity|Occurrence|Detection|RPN\n"
    "Latch|Holds|Opens in motion|Fall|9|CC|Weak spring|Standard 12|2|Rig test|3|54|Stiffen|Ann|"
    "Done in May|9|1|3|27\n"
    "^|^|^|^|^||Ice|Drain|3|Cold test|4|108|Shield|Bo|||||\n"
    "Hinge|Swings|Squeaks|Noise|3||No grease|None|6|Audit|2|36|||||||\n"
    "|||||||||||0|||||||0\n"
)
VDA = (
    "Design FMEA\n\n"
    "STRUCTURE ANALYSIS (STEP 2)|<|<|FUNCTION ANALYSIS (STEP 3)|FAILURE ANALYSIS (STEP 4)|<|<|<|"
    "RISK ANALYSIS (STEP 5)|<|<|<|<|OPTIMIZATION (STEP 6)|<|<|<|<|<|<\n"
    "1. Next Higher Level|2. Focus Element|3. Next Lower Level or Characteristic Type|"
    "2. Focus Element Function and Requirement|"
    "1. Failure Effects (FE) to the Next Higher Level Element and/or End User|Severity (S) of FE|"
    "2. Failure Mode (FM) of the Focus Element|3. Failure Cause (FC) of the Next Lower Element|"
    "Current Prevention Control (PC) of FC|Occurrence (O) of FC|"
    "Current Detection Controls (DC) of FC or FM|Detection (D) of FC/FM|DFMEA AP|"
    "DFMEA Preventive Action|Responsible Person's Name|Status|Severity (S)|Occurrence (O)|"
    "Detection (D)|DFMEA AP\n"
    "Lifter|Motor|Brush|Turns|Window stays|6|Stalls|Worn brush|Simulation|2|Life test|2|L|||||||\n"
    "Lifter|Sensor|Magnet|Senses|Pinches|10|Reads late|Weak field|Review|4|Bench test|5|H|"
    "Larger magnet|Cy|Completed|10|2|3|L\n"
)
FORMS = {
    "aiag": Form({"DFMEA": AIAG}, ["Opens in motion"] * 2 + ["Squeaks"], [54, 108, 36], [27]),
    "aiag-vda": Form({"DFMEA": VDA}, ["Reads late", "Stalls"], [24, 200], [None, 60]),
    "iso-14971": Form(
        {
            "Risks": """
Risk ID|Hazard|Failure mode|Harm|Initial risk|<|<|Risk control measures|Residual risk|<|<
^|^|^|^|Severity|Probability|Risk|^|Severity|Probability|Risk
R1|Energy|Case warms|Discomfort|Minor|Probable|ALARP|Vent|Minor|Remote|Acceptable
R2|Dose|Runs on|Death|Catastrophic|Remote|Unacceptable|Watchdog|Catastrophic|Improbable|ALARP
R3|Dose|Stops|Injury|Serious|Occasional|ALARP|Alarm|Serious|Remote|Acceptable
R4|Noise|Hums|None|Negligible|Frequent|Acceptable||||
"""
        },
        ["Runs on", "Stops", "Case warms", "Hums"],
    ),
    "legend-on-a-sheet": Form(
        {
            "Scales": """
Rating|Severity|Occurrence
1|Negligible|Rare
2|Minor|Unlikely
3|Serious|Possible
4|Critical|Likely
5|Death|Frequent
""",
            "FMEA": """
Item|Failure mode|Severity|Occurrence
Screen|Dims|1|3
Pump|Runs on|4|2
""",
        },
        ["Runs on", "Dims"],
        [3, 8],
    ),
    "legend-above": Form(
        {
            "FMEA": """
Severity key
1|No harm
2|Discomfort
3|Injury
4|Death

Item|Failure mode|Severity
Screen|Dims|1
Pump|Runs on|4
"""
        },
        ["Runs on", "Dims"],
    ),
    "legend-beside": Form(
        {
            "FMEA": """
Item|Failure mode|Severity||Severity|Meaning
Screen|Dims|1||1|Negligible
Pump|Runs on|4||2|Minor
||||3|Major
||||4|Hazardous
||||5|Catastrophic
"""
        },
        ["Runs on", "Dims"],
    ),
    "legend-below": Form(
        {
            "FMEA": """
ID|Item|Failure mode|Severity
1|Screen|Dims|2
2|Pump|Runs on|3

Severity scale
1|Low|Nobody notices
2|Medium|Work is lost
3|High|Somebody is hurt
"""
        },
        ["Runs on", "Dims"],
    ),
    "legend-across": Form(
        {
            "FMEA": """
Severity|A|B|C|D
|Negligible|Minor|Major|Fatal

Part|Failure mode|Severity
Screen|Dims|A
Pump|Runs on|D
"""
        },
        ["Runs on", "Dims"],
    ),
    "legend-in-a-sentence": Form(
        {
            "FMEA": """
Severity: 1 = catastrophic, 3 = major, 5 = negligible. Likelihood: 1 = rare, 5 = frequent
Item|Failure mode|Severity|Likelihood
Screen|Dims|5|5
Pump|Runs on|1|2
Pump|Leaks|1|4
"""
        },
        ["Leaks", "Runs on", "Dims"],
    ),
    "legend-in-prose-beside": Form(
        {
            "FMEA": """
Item|Failure mode|Severity||Key|
Screen|Dims|1||Severity|
Pump|Runs on|4||1|Inconvenience or passing discomfort
||||2|Passing injury that needs no treatment
||||3|Injury that needs treatment
||||4|Lasting or life-threatening injury
"""
        },
        ["Runs on", "Dims"],
    ),
    "legend-with-no-title": Form(
        {"FMEA": "Item|Failure mode|Severity\na|Dims|1\na|Runs on|4\nKey: 1 = slight, 4 = death"},
        ["Runs on", "Dims"],
    ),
    "legend-under-the-heading": Form(
        {"FMEA": "Item|Failure mode|Severity\n||1 = minor, 4 = fatal\na|Dims|1\na|Runs on|4"},
        ["Runs on", "Dims"],
    ),
    "legend-with-its-codes-last": Form(
        {
            "FMEA": "Item|Failure mode|Severity\na|Dims|1\na|Runs on|3",
            "Severity": "Effect|Criteria|Rank\nHigh|Stops work|3\nModerate|Slows|2\nLow|Annoys|1",
        },
        ["Runs on", "Dims"],
    ),
    "legend-on-a-matrix": Form(
        {
            "FMEA": "Item|Failure mode|Severity|Probability\na|Dims|1|3\na|Runs on|3|2",
            "Matrix": """
|Severity|<|<
Probability|Minor (1)|Serious (2)|Critical (3)
Probable (3)|M|H|H
Occasional (2)|L|M|H
Remote (1)|L|L|M
""",
        },
        ["Runs on", "Dims"],
        [3, 6],
    ),
    "sections-and-no-item": Form(
        {"FMEA": "Failure mode|Effect|Severity\nPower|<|<\nSags|a|Low\nRF|<|<\nJams|b|High"},
        ["Jams", "Sags"],
    ),
    "ecss": Form(
        {
            "FMECA": """
Failure Modes, Effects and Criticality Analysis|<|<|<
Product: Cubesat||Subsystem: Power

Ident. number|Item/block|Function|Failure mode|Failure effects|<|Severity number (SN)|Probability \
number (PN)|Criticality number (CN)|Corrective actions
^|^|^|^|Local|End|^|^|^|^
1|2|3|4|5|6|7|8|9|10
Battery|<|<|<|<|<|<|<|<|<
P1|Cell|Stores|Fades|Less charge|Shorter passes|2|3|6|Derate
P2|Cell|Stores|Shorts|No charge|Mission lost|4|2|8|Fuse
"""
        },
        ["Shorts", "Fades"],
        [6, 8],
    ),
    "student": Form(
        {
            "Sheet1": """
Subsytem|Potential Falure Mode|Efects|Severety (1-5)|Occurence (1-5)|Detectability (1-5)|Risk Score
What part?|How could it go wrong?|What then?|How bad is it for the customer?|\
How often does it happen?|How well can we find it?|
Drive|Chain slips|Stops|3|4|1|12
|Motor burns|Fire|4|2|4|32

Prepared by:|A. Student
"""
        },
        ["Motor burns", "Chain slips"],
        [12, 32],
    ),
    "before-and-after": Form(
        {
            "FMEA": """
Process step|Failure mode|S|P|RPN|Mitigation|S|P|RPN
Fill|Spills|2|5|10|Tray|2|1|2
Seal|Leaks|5|3|15|Test|5|1|5
"""
        },
        ["Leaks", "Spills"],
        [10, 15],
        [2, 5],
    ),
    "out-of-100": Form(
        {
            "FMEA": """
Component|Failure mode|Severity (0-100, 100 = worst)
Cache|Stale|0
Store|Corrupt|95
Queue|Slow|40
"""
        },
        ["Corrupt", "Slow", "Stale"],
    ),
    "coded-words": Form(
        {
            "FMEA": """
Module|Failure mode|Impact|Likelihood|Detection
Log|Full|2 - Minor|4 - Likely|Alarm
Brake|Late|4 - Major|3 - Possible|Test
"""
        },
        ["Late", "Full"],
        [8, 12],
    ),
}
