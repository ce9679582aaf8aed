"""FMEA sheets on their teams' own scales, and in their teams' own forms."""

import json
import random
import re

import pytest
import yaml
from fmea_forms import FORMS, as_csv, as_xlsx

from projects import html_of, refusal_of, results_of, text_of, write_project
from reportgen import InputError
from reportgen.analysis.changes import compare
from reportgen.intake.contents import contents_of
from reportgen.project.core.section import Context
from reportgen.project.core.tables import Table
from reportgen.project.loading import load_project
from reportgen.project.sections.fmea import Fmea
from reportgen.project.sections.process.defects import Defect
from reportgen.readers.offers import as_yaml, changed
from reportgen.stored.baseline import read_baseline


def read(folder, sheet, keys=""):
    return results_of(folder, f"fmea: {{file: f.csv, {keys}}}", {"f.csv": sheet}).fmea


def refused(folder, sheet, keys=""):
    return refusal_of(folder, f"fmea: {{file: f.csv, {keys}}}", {"f.csv": sheet})


def ranking(fmea):
    return [mode.mode for mode in fmea.ranked]


def cautions(fmea):
    return " ".join(each.message for each in fmea.reading.cautions)


@pytest.mark.parametrize("name", FORMS)
def test_the_usual_forms_are_read_unaided(tmp_path, name):
    form = FORMS[name]
    files = {"f.xlsx": as_xlsx(form.sheets)}
    if len(form.sheets) == 1:
        files["f.csv"] = as_csv(*form.sheets.values())
    for file in files:
        fmea = results_of(tmp_path, f"fmea: {file}", files).fmea
        assert ranking(fmea) == form.ranking
        assert [m.ratings.rpn for m in fmea.modes if m.ratings and m.ratings.rpn] == (
            form.rpn or []
        )
        after = [m.residual_ratings and m.residual_ratings.rpn for m in fmea.modes]
        assert after[: len(form.after or ())] == (form.after or [])
        assert not fmea.reading.cautions and not any(mode.risk for mode in fmea.modes)
        (offer,) = Fmea.survey("fmea", tmp_path / file, None).offers
        again = results_of(tmp_path, f"fmea: {{file: {file}, {as_yaml(offer.settings)}}}").fmea
        assert (again.modes, again.scheme) == (fmea.modes, fmea.scheme)


@pytest.mark.parametrize(
    "levels",
    [
        ["Very high", "High", "Medium", "Low", "Very low"],
        ["Catastrophic", "Critical", "Serious", "Minor", "Negligible"],
        ["Catastrophic", "Critical", "Minor", "Negligible"],
        ["H", "M", "L"],
        ["🔴 High (data loss)", "Medium-High", "**Medium**", "None"],
        ["S1 Critical", "S2 Major", "S3 Minor"],
        ["Major (4)", "Moderate (3)", "Trivial (1)"],
        ["IV - Death", "II - Injury", "I - No harm"],
        ["4 Catastrophic", "3 Critical", "1 Negligible"],
    ],
)
def test_words_give_their_own_order(tmp_path, levels):
    order = [*range(1, len(levels)), 0]
    fmea = read(tmp_path, "Failure mode,Severity\n" + "".join(f"m{n},{levels[n]}\n" for n in order))
    assert ranking(fmea) == [f"m{n}" for n in range(len(levels))]
    assert fmea.scheme.source == "own scales" and len(fmea.scheme.severities) == len(levels)
    assert fmea.ranked[0].critical and not fmea.ranked[-1].critical


@pytest.mark.parametrize(
    ("heading", "worst"),
    [
        ("Severity (1=low 4=high)", "four"),
        ("Severity (1 = catastrophic; 5 = negligible)", "one"),
        ("Severity (5 is worst)", "four"),
        ("Severity (1 = most severe)", "one"),
        ("Severity (higher is worse)", "four"),
        ("Severity (lower is worse)", "one"),
        ("Severity (low 1 - high 4)", "four"),
        ("Severity (High=1; Low=5)", "one"),
        ("Severity (1 best - 4 worst)", "four"),
        ("Severity [worst=1]", "one"),
        ("Severity (1 = not severe; 4 = very severe)", "four"),
    ],
)
def test_a_heading_says_which_end_is_worst(tmp_path, heading, worst):
    fmea = read(tmp_path, f"Item,Failure mode,{heading}\na,two,2\na,one,1\na,four,4\n")
    assert not any("worst" in label for label in fmea.scheme.severities.values())
    assert (ranking(fmea)[0], cautions(fmea)) == (worst, "")


@pytest.mark.parametrize(
    ("columns", "one", "four", "worst"),
    [
        ("Risk", "Low", "High", "four"),
        ("Risk", "High", "Low", "one"),
        ("Severity name", "Slight", "Fatal", "four"),
        ("Effect", "Beeps", "Death of the patient", "four"),
        ("Effect", "Overdose leading to death", "No risk of death", "one"),
        ("Effect", "Battery death", "Patient may die", "four"),
        ("Likelihood,Score", "3,3", "2,8", "four"),
    ],
)
def test_another_column_says_which_end_is_worst(tmp_path, columns, one, four, worst):
    fmea = read(tmp_path, f"Item,Failure mode,Severity,{columns}\na,one,1,{one}\na,four,4,{four}\n")
    assert (ranking(fmea)[0], cautions(fmea)) == (worst, "")


@pytest.mark.parametrize(("low", "high"), [("1", "5"), ("S1", "S3"), ("A", "C"), ("I", "V")])
def test_codes_with_no_evidence_are_asked_about(tmp_path, low, high):
    sheet = f"Item,Failure mode,Severity\na,low,{low}\na,high,{high}\n"
    advice = re.findall("`(.*?)`", refused(tmp_path, sheet))
    assert {ranking(read(tmp_path, sheet, each))[0] for each in advice} == {"low", "high"}


@pytest.mark.parametrize(
    "sheet",
    [
        "Severity (2 = minor)\na,m,1\na,n,5",
        "Severity (1-5; worst first)\na,m,1\na,n,5",
        "Severity (Table 5; worst case)\na,m,1\na,n,5",
        "Effect,Severity,Likelihood,Score\na,m,Death,1,2,2\na,n,Beeps,5,3,15",
        "Severity,Likelihood,Score,Risk\na,m,1,2,2,High\na,n,5,2,10,Low",
        "Severity (1 = worst),Likelihood,Score\na,m,1,2,2\na,n,5,3,15",
        "Effect,Severity,Occurrence,Detection\na,m,Death,1,2,2\na,n,Beeps,5,3,4",
    ],
)
def test_weak_or_disputed_evidence_is_asked_about(tmp_path, sheet):
    assert "which end of the scale" in refused(tmp_path, f"Item,Failure mode,{sheet}\n")


@pytest.mark.parametrize(
    "key",
    [
        "Note: severity 4 is the worst.",
        "Key: S 1=Low 2=Medium 3=High 4=Very high",
        "Severity: Negligible (1); Minor (2); Major (3); Catastrophic (4)",
        "Severity scale: higher is worse",
    ],
)
def test_a_sentence_says_which_end_is_worst(tmp_path, key):
    fmea = read(tmp_path, f"Item,Failure mode,Severity\na,one,1\na,four,4\n\n{key}\n")
    assert (ranking(fmea), cautions(fmea)) == (["four", "one"], "")


def test_most_detectable_is_best(tmp_path):
    head = "Failure mode,Severity (5 = worst),Occurrence,Detection (1 = most detectable),RPN"
    fmea = read(tmp_path, f"{head}\nm,5,2,4,40\nn,1,1,1,1\n")
    assert (fmea.modes[0].ratings.rpn, cautions(fmea)) == (40, "")


@pytest.mark.parametrize(("second", "risk"), [("Probable", "high"), ("Likely", None)])
def test_the_standards_levels_keep_their_risks_under_other_letters(tmp_path, second, risk):
    key = f"Probability\nA,Improbable\nB,Remote\nC,Occasional\nD,{second}\nE,Frequent\n\n"
    fmea = read(tmp_path, f"{key}Item,Failure mode,Severity,Probability\na,m,II,E\na,n,II,A\n")
    assert [(m.risk, m.open) for m in fmea.modes] == [
        (risk, bool(risk)),
        (risk and "medium", False),
    ]


def test_the_standards_order_is_kept_with_a_caution_where_it_is_only_assumed(tmp_path):
    sheet = "Item,Failure mode,Severity,Likelihood\na,m,1,A\na,n,4,C\n"
    fmea = read(tmp_path, sheet)
    assert [mode.risk for mode in fmea.modes] == ["high", "low"]
    assert "with 1 catastrophic" in cautions(fmea) and "with A frequent" in cautions(fmea)
    assert not cautions(read(tmp_path, sheet, "severity_scale: 882E, likelihood_scale: 882E"))
    assert not cautions(read(tmp_path, "Item,Failure mode,Severity,Likelihood\na,m,II,C\n"))


def test_a_legend_that_agrees_with_the_standard_changes_nothing(tmp_path):
    legend = "Severity\n1,Catastrophic\n2,Critical\n3,Marginal\n4,Negligible\n\n"
    fmea = read(tmp_path, f"{legend}Item,Failure mode,Severity,Likelihood\na,m,2,Remote\n")
    assert (fmea.modes[0].risk, cautions(fmea)) == ("medium", "")


def test_names_beside_the_standards_numbers_change_nothing(tmp_path):
    sheet = "Item,Failure mode,Severity,Severity name\na,m,1,Catastrophic\na,n,3,Marginal\n"
    fmea = read(tmp_path, sheet)
    assert [(m.severity, m.ratings) for m in fmea.modes] == [
        ("catastrophic", None),
        ("marginal", None),
    ]
    assert not cautions(fmea)


def test_identifiers_beside_severities_are_no_legend(tmp_path):
    rows = "F1,Negligible,a,n\nF2,Marginal,a,o\nF3,Critical,a,p\n"
    assert len(read(tmp_path, f"ID,Severity,Item,Failure mode\nF0,I,a,m\n\n{rows}").modes) == 4


def test_a_changed_rating_is_a_change(tmp_path):
    def built(name, occurrence):
        sheet = f"Failure mode,S,O,RPN\nm,5,{occurrence},{5 * occurrence}\n"
        results = results_of(tmp_path / name, "fmea: f.csv", {"f.csv": sheet})
        (tmp_path / f"{name}.json").write_text(json.dumps(results.to_dict()))

    built("old", 4)
    built("new", 2)
    old, new = (read_baseline(tmp_path / f"{name}.json").results for name in ("old", "new"))
    (risk,) = compare(old, new).risks
    assert (risk.was, risk.now) == (
        "severity 5, likelihood 4, RPN 20",
        "severity 5, likelihood 2, RPN 10",
    )


def test_a_legend_on_another_sheet_reverses_the_letters_even_if_the_sheet_is_named(tmp_path):
    sheets = {
        "Key": "Probability\nA|Extremely unlikely\nB|Remote\nC|Occasional\nD|Likely\nE|Frequent",
        "Modes": "Item|Failure mode|Probability|Severity\na|rare|A|II\na|often|E|II",
    }
    body = "fmea: {file: f.xlsx, sheet: Modes}"
    fmea = results_of(tmp_path, body, {"f.xlsx": as_xlsx(sheets)}).fmea
    assert [(m.likelihood, m.risk) for m in fmea.ranked] == [
        ("frequent", None),
        ("extremely unlikely", None),
    ]


def test_settings_win_and_a_doubt_about_them_is_a_caution(tmp_path):
    sheet = "Item,Failure mode,Severity (5 = worst)\na,five,5\na,one,1\n"
    fmea = read(tmp_path, sheet, "severity_scale: {worst: 1, best: 5}")
    assert ranking(fmea)[0] == "one" and "goes against its heading" in cautions(fmea)
    sheet = "Item,Failure mode,Severity\na,high,high\na,low,low\n"
    fmea = read(tmp_path, sheet, "severity_scale: [low, high]")
    assert ranking(fmea)[0] == "low" and "`severity_scale: [High, Low]`" in cautions(fmea)
    fmea = read(tmp_path, sheet, "risk_matrix: {severities: [high, medium, low], critical: [low]}")
    assert ([m.critical for m in fmea.ranked], cautions(fmea)) == ([False, True], "")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("severity_scale: 1 to 5", "a range such as {worst: 5, best: 1}"),
        ("severity_scale: {worst: 2, best: 2}", "must differ"),
        ("severity_scale: {worst: 2}", '"best" is missing'),
        ("severity_scale: [a, A]", "a level twice"),
        ("severity_scale: {worst: 4, best: 1}", '"5" is not on the scale'),
        ("severity_scale: [5, 4], detection_scale: [hard, easy]", "a number for each level"),
        ("severity_scale: [5, 4], risk_matrix: {severities: [a, b]}", "has no use"),
        ("severity_scale: [5, 4], statuses: {parked: shut}", "is not known here"),
    ],
)
def test_bad_scales(tmp_path, keys, message):
    assert message in refused(tmp_path, "Item,Failure mode,Severity\na,m,5\n", keys)


def test_an_rpn_of_two_ratings_is_checked(tmp_path):
    sheet = "Failure mode,S,O,RPN\na,5,2,10\nb,2,2,4\nc,3,3,8\n"
    assert "the ratings give 3 × 3 = 9." in refused(tmp_path, sheet)


def test_a_status_that_is_not_known_is_open(tmp_path):
    sheet = "Item,Failure mode,Severity,Status\na,m,I,Signed off\na,n,I,Mitigated\na,o,I,Closed\n"
    fmea = read(tmp_path, sheet)
    assert [mode.open for mode in fmea.modes] == [True, True, False]
    assert 'The status "Signed off" was counted as open' in cautions(fmea)
    fmea = read(tmp_path, sheet, "statuses: {signed off: closed, mitigated: accepted}")
    assert ([m.status for m in fmea.modes], cautions(fmea)) == (
        ["closed", "accepted", "closed"],
        "",
    )


def test_a_status_in_doubt_is_not_closed(tmp_path):
    words = ["Closed?", "~~Done~~", "Not done", "Open?", "Closed"]
    sheet = "Item,Failure mode,Severity,Status\n" + "".join(f"a,m,I,{w}\n" for w in words)
    fmea = read(tmp_path, sheet)
    assert [mode.open for mode in fmea.modes] == [True, True, True, True, False]
    assert 'statuses "Closed?" and "~~Done~~" were' in cautions(fmea)
    fmea = read(tmp_path, sheet, "statuses: {'closed?': accepted}")
    assert [fmea.modes[n].status for n in (0, 4)] == ["accepted", "closed"]
    inline = "fmea: [{item: a, mode: m, status: 'Closed?'}]"
    assert "may not mean closed" in refusal_of(tmp_path, inline)


TABLE = "Item,Failure mode,Effect,Severity\na,m,Stops,High\nb,n,Beeps,Low\n"


@pytest.mark.parametrize(
    ("below", "modes", "doubted"),
    [
        ("Approved by,B. Jones,Date,3 May 2026", 2, False),
        ("\nName,Role,Signature,Date\nA. Smith,Safety,,2026-01-02", 2, False),
        ("\nPrepared by,Checked by,Date,Approved by\nA. Smith,C. Lee,,B. Jones", 2, False),
        ("\nNote 1,Agreed at the review", 2, False),
        (",Reviewed by J. Doe", 2, False),
        ("\nAssumptions,Mains power is present", 2, False),
        ("Signature,Accepts a bad image", 3, False),
        ("\nSafety engineer,A. Smith", 3, True),
        ("\nAlarm,Stays silent,,TBD", 3, False),
    ],
)
def test_what_stands_under_the_table(tmp_path, below, modes, doubted):
    fmea = read(tmp_path, f"{TABLE}{below}\n")
    assert (len(fmea.modes), bool(cautions(fmea))) == (modes, doubted)


@pytest.mark.parametrize(
    "head",
    [
        "Itme,Failure mdoe,Severty",
        "Process step,What could go wrong?,How severe?",
        "Item,Failure mode,Severity\nWhich part?,In what way?,Is it grave?",
    ],
)
def test_odd_headings_are_known_to_inspect_too(tmp_path, head):
    assert ranking(read(tmp_path, f"{head}\na,n,Low\na,m,High\n")) == ["m", "n"]
    assert contents_of(tmp_path / "f.csv").candidates[0].offer.figures == {"modes": 2}


SERIALS = (
    "Item,Failure mode,Severity,Failure rate (per h),Mode ratio,Time (h),Due\n"
    "Dosing,A,I,1e-5,0.5,8,46085\ndosing,B,I,1e-5,0.5,8,Build 12\n,,,,,,\n,Software faults,,,,,\n"
)


def test_serials_items_in_two_cases_and_a_title_after_a_gap(tmp_path):
    fmea = read(tmp_path, SERIALS)
    assert [mode.due for mode in fmea.modes] == ["2026-03-04", "Build 12"]
    assert [(item.item, item.number) for item in fmea.items] == [("Dosing", pytest.approx(8e-5))]


def test_an_earlier_notebook_is_read_as_it_was(tmp_path):
    def entries(sheet):
        (tmp_path / "f.csv").write_text(sheet)
        context = Context(tmp_path, uncorrected=True)
        return Fmea.model_validate("f.csv", context=context).worksheet.entries

    assert [(each.item, each.row.due) for each in entries(SERIALS)] == [
        ("Dosing", "46085"),
        ("dosing", "Build 12"),
        ("dosing", None),
    ]
    (entry,) = entries("Item,Failure mode,Effect,Severity\na,m,Death,4\n")
    assert entry.severity == "negligible"
    assert entries("Item,Failure mode,Severity,Status\na,m,I,Closed?\n")[0].status == "closed"


def test_a_mode_with_no_severity_yet_is_no_title(tmp_path):
    assert ranking(read(tmp_path, "Item,Failure mode,Severity\na,m,I\n,n,\n")) == ["m", "n"]


def test_an_unused_rating_draws_a_caution_that_can_be_settled(tmp_path):
    sheet = "Item,Failure mode,Severity,Customer severity\na,m,I,Minor\n"
    assert "looks like a rating of severity" in cautions(read(tmp_path, sheet))
    assert not cautions(read(tmp_path, sheet, "columns: {severity: Severity}"))


def test_a_misspelt_heading_is_read_in_the_standards_form_too(tmp_path):
    sheet = "Item,Failure mode,Severity,Likelyhood,Mitigaton,Subsystem\na,m,I,Remote,Fuse,b\n"
    fmea = read(tmp_path, sheet)
    assert (fmea.modes[0].risk, fmea.modes[0].mitigation) == ("serious", "Fuse")
    assert fmea.reading.unused_columns == ("Subsystem",)


def test_a_markdown_page_with_other_tables(tmp_path):
    header = "| ID | Failure mode | Effect | Sev | Occ |\n|--|--|--|--|--|\n"
    page = (
        "# Analysis\n\n| No | Severity |\n|---|---|\n| 1 | Low |\n| 2 | Medium |\n| 3 | High |\n\n"
        f"## Power\n\n{header}| P1 | **Sags** | Resets | 2 | 1 |\n\nSome prose, with a comma.\n\n"
        f"## Radio\n\n{header}| R1 | Jams | Lost | **3** | 2 |\n\n"
        "## History\n\n| Rev | By | What |\n|---|---|---|\n| 1 | Ann | First |\n"
    )
    assert [(m.mode, m.ratings.rpn) for m in read(tmp_path, page).ranked] == [
        ("Jams", 6),
        ("Sags", 2),
    ]


def test_a_second_table_of_modes_is_not_dropped_in_silence(tmp_path):
    sheet = "Item,Failure mode,Severity\na,m,High\n\nFailure mode,Severity,Cause\nn,Low,c\n"
    assert "another table of modes" in cautions(read(tmp_path, sheet))


def test_a_second_sheet_of_modes_is_not_dropped_in_silence(tmp_path):
    sheets = {
        "A": "Item|Failure mode|Severity\na|m|I",
        "B": "Part|Mode of failure|Sev|Effect\nb|n|II|e",
    }
    fmea = results_of(tmp_path, "fmea: f.xlsx", {"f.xlsx": as_xlsx(sheets)}).fmea
    assert ranking(fmea) == ["m"] and 'The sheet "B" seems to hold modes' in cautions(fmea)


def test_one_cause_gives_one_message_across_sections_too(tmp_path):
    sheet = "Item,Failure mode,Severity,Failure rate\n" + "a,m,I,1e-6 /h\n" * 60
    (line,) = refused(tmp_path, sheet).splitlines()
    assert "needs the time at risk" in line and line.endswith("and 52 more.")


def test_the_pages_keep_to_the_sheets_own_scale(tmp_path):
    files = {"f.xlsx": as_xlsx(FORMS["legend-on-a-sheet"].sheets)}
    text = text_of(html_of(tmp_path, "fmea: f.xlsx", files))
    assert "of which 1 is of severity 5 Death or 4 Critical" in text
    assert "two ratings from 1 to 5, of which 5 is worst: severity and occurrence." in text
    assert "1 to 10" not in text and "IV Negligible" not in text
    sheet = "Item,Failure mode,S,O,D\na,m,5,2,3\n"
    assert "1 to 10" not in text_of(html_of(tmp_path, "fmea: f.csv", {"f.csv": sheet}))


FMEA_COLUMNS = {
    "Item": ["a", "A", ""],
    "Subsystem": ["b"],
    "ID": ["1", "2", "3"],
    "Cause": ["c", "Death"],
    "Status": ["open", "parked", ""],
    "RPN": ["4", "6"],
    "SPF": ["yes", "maybe"],
    "Due": ["46085", "soon"],
    "": ["x", "2"],
}
SCALES = [["1", "2", "3"], ["I", "IV"], ["A", "C"], ["High", "Low"], ["Bad", "Awful"], ["S1", "S5"]]
SCALES += [
    ["0", "70"],
    ["Critical", "Minor"],
    ["2 - Minor", "4 - Major"],
    ["0.1", "1e-3"],
    ["9", "6"],
]
DEFECT_COLUMNS = {
    "Found": ["design", "code"],
    "Found in": ["design"],
    "Where found": ["code"],
    "Count": ["1", "1,200", "1.200"],
    "Severity": ["major"],
    "": ["test"],
}


def random_sheet(dice, columns, rated):
    chosen = [(h, columns[h]) for h in dice.choices(list(columns), k=dice.randint(1, 4))]
    if rated:
        headings = [dice.choice(["Severity", "S", "Impact", "Gewicht"])]
        headings += dice.sample(
            ["Likelihood", "Occurrence", "Detection", "Severity"], dice.randint(0, 2)
        )
        chosen += [(dice.choice(["Failure mode"] * 4 + ["What"]), ["m", "n", "o"])]
        chosen += [(heading, dice.choice(SCALES)) for heading in headings]
    dice.shuffle(chosen)
    rows = [[dice.choice(cells) for _, cells in chosen] for _ in range(3)]
    return "\n".join(";".join(row) for row in [[heading for heading, _ in chosen], *rows])


@pytest.mark.parametrize(
    ("kind", "columns"), [(Fmea, FMEA_COLUMNS), (Table[Defect], DEFECT_COLUMNS)]
)
def test_any_advice_is_accepted(tmp_path, kind, columns):
    def load(settings):
        body = f"{{file: f.csv, {as_yaml(settings)}}}"
        body = f"fmea: {body}" if kind is Fmea else f"process: {{defects: {body}}}"
        project = load_project(write_project(tmp_path, body)).project
        return project.fmea or project.process.defects

    dice, followed = random.Random(11), 0
    for _ in range(40):
        (tmp_path / "f.csv").write_text(random_sheet(dice, columns, kind is Fmea))
        try:
            said = " ".join(each.message for each in load({}).reading.cautions)
        except InputError as error:
            said = str(error)
        for clauses, totals in re.findall(r"[Ww]ith ((?:`[^`]*`(?: and )?)+): (\d+ \w+)\.", said):
            settings = {}
            for clause in re.findall("`(.*?)`", clauses):
                settings = changed(settings, yaml.safe_load(clause))
            assert load(settings).totals == totals
            followed += 1
        for offer in kind.survey("table", tmp_path / "f.csv", None).offers:
            table = load(offer.settings)
            assert table.totals == offer.totals
            if kind is Fmea:
                assert table.worksheet.entries == offer.value.worksheet.entries
    assert followed > 10


@pytest.mark.parametrize("cells", [("2E+00", "5E+00"), ("\uff12", "\uff15")])
def test_a_rating_is_the_same_however_its_number_is_spelt(tmp_path, cells):
    sheet = "Item,Failure mode,Severity (5 = worst)\nA,Slow,{}\nB,Stops,{}\n".format(*cells)
    assert ranking(read(tmp_path, sheet)) == ["Stops", "Slow"]
