"""All the replies are invented, in the shapes that the trackers give."""

import json

import pytest

from reportgen.errors import InputError
from reportgen.readers.tables.records import read_records

DAYS = ["2026-03-02", "2026-03-03", "2026-03-06"]
FLAT = [{"id": n, "created": day} for n, day in enumerate(DAYS, 1)]
JIRA = [{"key": f"A-{n}", "fields": {"created": day}} for n, day in enumerate(DAYS, 1)]
AZURE = [{"id": n, "rev": 2, "fields": {"System.CreatedDate": d}} for n, d in enumerate(DAYS, 1)]


@pytest.fixture
def read(tmp_path):
    def read(*documents, name="t.json", uncorrected=False):
        texts = (each if isinstance(each, str) else json.dumps(each) for each in documents)
        (tmp_path / name).write_text("\n".join(texts), encoding="utf-8")
        return read_records(tmp_path / name, uncorrected)

    return read


def columns(grid):
    return {name: cells for name, *cells in zip(*(line.cells for line in grid.lines), strict=True)}


def graph(more=False, **connection):
    return {"data": {"repository": {"issues": {"pageInfo": {"hasNextPage": more}, **connection}}}}


def jira(start, end, total=3):
    return {"startAt": start, "maxResults": 2, "total": total, "issues": JIRA[start:end]}


@pytest.mark.parametrize(
    ("heading", "documents"),
    [
        ("fields.created", [{"issues": JIRA}]),
        ("fields.created", [JIRA]),
        ("fields.created", [jira(0, 2), jira(2, 3)]),
        ("fields.created", [[jira(0, 2), jira(2, 3)]]),
        ("fields.created", [jira(0, 2, total=2), jira(2, 3)]),
        (
            "fields.created",
            [{"issues": JIRA[:1], "nextPageToken": "t"}, {"issues": JIRA[1:], "isLast": True}],
        ),
        ("fields.System.CreatedDate", [{"count": 3, "value": AZURE}]),
        (
            "fields.System.CreatedDate",
            [{"count": 2, "value": AZURE[:2]}, {"count": 1, "value": AZURE[2:]}],
        ),
        ("created", [{"total_count": 3, "incomplete_results": False, "items": FLAT}]),
        ("created", [{"bugs": FLAT, "faults": []}]),
        ("created", [{"issues": FLAT, "total_count": 3, "offset": 0, "limit": 25}]),
        ("created", [graph(nodes=FLAT, totalCount=3)]),
        ("created", [graph(True, nodes=FLAT[:2]), graph(nodes=FLAT[2:])]),
        ("created", [graph(edges=[{"cursor": "c", "node": row} for row in FLAT])]),
        ("created", [json.dumps(FLAT[:2]) + json.dumps(FLAT[2:]) + "[]"]),
        ("created", [[FLAT[:2], FLAT[2:]]]),
        ("created", FLAT),
    ],
)
def test_a_reply_or_its_pages_are_one_table(read, heading, documents):
    assert columns(read(*documents))[heading] == DAYS


def test_json_lines_may_have_one_row(read):
    assert columns(read(FLAT[0], name="t.ndjson")) == {"id": ["1"], "created": DAYS[:1]}


@pytest.mark.parametrize(
    ("documents", "words"),
    [
        ([jira(0, 2, total=1200)], "holds 2 of the 1,200 items"),
        ([jira(0, 1), jira(2, 3)], "holds 2 of the 3 items"),
        ([jira(0, 2), jira(0, 3)], "holds 2 of the 3 items"),
        ([{"total_count": 4, "items": FLAT[:2]}] * 2, "holds 2 of the 4 items"),
        ([{"total_count": n, "items": FLAT[:k]} for n, k in [(3, 3), (2, 1)]], "1 of the 2"),
        ([{"issues": JIRA, "isLast": False}], 'holds 3 items, and its "isLast" shows'),
        ([{"issues": JIRA, "nextPageToken": "t"}], '"nextPageToken" shows'),
        ([{"bugs": FLAT, "offset": 20}], '"offset" shows'),
        ([graph(True, nodes=FLAT)], '"hasNextPage" shows'),
        ([graph(nodes=FLAT, pageInfo={"hasPreviousPage": True})], '"hasPreviousPage" shows'),
        ([graph(nodes=FLAT) | {"errors": [{"message": "timeout"}]}], '"errors"'),
        ([{"bugs": FLAT, "faults": [{"id": 9}]}], '"faults"'),
        ([{"total_count": 3, "incomplete_results": True, "items": FLAT}], "incomplete_results"),
        ([{"data": {"a": {"nodes": FLAT}, "b": {"nodes": FLAT}}}], "several lists"),
        ([{"unit": "h", "issues": FLAT}], "A setting belongs in the project file"),
        ([json.dumps(FLAT)[:-9]], "breaks off"),
        (['[{"a": 1, "a": 2}]'], "duplicate key"),
        (['{"a": 1}', '{"a": 1, "a": 2}'], 'the key "a" twice'),
        (["[" * 5000 + "]" * 5000], "nested"),
    ],
)
def test_a_reply_that_is_not_whole_is_refused(read, documents, words):
    with pytest.raises(InputError, match=words):
        read(*documents)


def test_nothing_may_stand_beside_the_rows_in_yaml(read):
    with pytest.raises(InputError, match="total: is no column"):
        read({"total": 3, "issues": FLAT}, name="t.yaml")


def test_an_unknown_key_of_a_reply_is_noted(read):
    assert '"jql"' in read({"jql": "type = Bug", "issues": JIRA}).notes[0]
    assert not read(jira(0, 3)).notes


def test_an_object_in_a_reply_gives_its_name(read):
    fields = {
        "type": {"id": 1, "name": "Bug"},
        "severity": {"id": 2, "value": "High"},
        "by": {"id": 3, "name": "", "login": "ann"},
        "labels": {"totalCount": 2, "edges": [{"node": {"title": "a"}}, {"node": {"title": "b"}}]},
        "flagged": False,
        "resolution": None,
        "customfield_1": None,
    }
    row = {"fields": fields, "custom_fields": [{"id": 4, "name": "Rig", "value": "B"}]}
    assert columns(read({"total": 1, "issues": [row]})) == {
        "fields.type": ["Bug"],
        "fields.severity": ["High"],
        "fields.by": ["ann"],
        "fields.labels": ["a; b"],
        "fields.flagged": ["false"],
        "fields.resolution": [""],
        "custom_fields.Rig": ["B"],
    }


def test_only_a_pull_request_fills_its_cell(read):
    rows = [{"id": 1, "pull_request": mark} for mark in ({}, {"url": "u"}, None)]
    assert columns(read(rows))["pull_request"] == ["yes", "u", ""]


@pytest.mark.parametrize(
    "text",
    [
        '[{"time": 1.10, "fields": {"a": true}, "milestone": {"id": 1e3, "title": "v1"}}]',
        '[{"week": 1, "count": 2, "issues": [{"name": "a"}, {"name": "b"}]}]',
        '{"issues": [{"time": 1, "user": {"id": 7, "login": "ann"}}]}',
        '{"week": [1,\n2], "issues": [{"name": "a"}, {"name": "b"}]}',
        '[\n{"time": 1}, # typed by hand\n{"time": 2},\n]',
    ],
)
def test_a_plain_list_is_read_as_yaml_reads_it(read, text):
    assert read(text).lines == read(text, uncorrected=True).lines


def test_what_yaml_refuses_is_read(read):
    key = "k" * 2000
    text = f'[\n\t{{"{key}": "\\ud83d \\ud83d\\ude00 \\\\ud83d \x7f\x0b."}}]'
    assert columns(read(text)) == {key: ["\ufffd 😀 \\ud83d \x7f\x0b."]}


def test_rows_are_placed_by_line_unless_they_share_one(read):
    def last(grid):
        return grid.within(grid.lines[-1].number)

    assert last(read(json.dumps({"total": 3, "issues": FLAT}, indent=1))) == "line 12"
    assert last(read("", *FLAT)) == "line 4"
    assert last(read(FLAT)) == "item 3"
    assert last(read("times: [4, 5]", name="t.yaml")) == "item 2"
