"""What Jira, GitHub, GitLab, Bugzilla, Redmine and Azure DevOps call their fields and values."""

import functools
import re

from reportgen.readers.tables.grid import Line
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.raw import RawTable

# Under each of our names, the trackers' own, the likeliest first.
_FIELDS = {
    "created": "created createdat createdon createddate datecreated creationtime creationts "
    "creationdate opendate opened",
    "other date": "startdate duedate enddate targetdate deadline updated updatedat updatedon "
    "changed changeddate lastchangetime deltats resolved resolutiondate resolveddate closed "
    "closedat closedon closeddate lastviewed",
    "severity": "severity bugseverity priority",
    "status": "status state bugstatus",
    "component": "component components category areapath",
    "type": "issuetype workitemtype tracker type bugtype",
    "duplicate of": "duplicateof dupeof duplicatedtoid",
    "labels": "labels tags keywords",
    "resolution": "resolution statereason resolvedreason reason",
    "scope": "repo repository repositoryurl project projectkey projectid teamproject product "
    "url weburl htmlurl",
}
_WRAPPER = re.compile(r"^(fields\.)?(system\.|microsoft\.vsts\.\w+\.)?| \((utc|local)\)$")
_CUSTOM = re.compile(r"custom field \((.*)\)")

FAILURE_TYPES = re.compile(
    "(software|sub)?(bug|defect|failure|fault|incident|problem|anomaly)(s|report)?"
)
OTHER_TYPES = re.compile(
    "(user)?story|(sub|technical)?task|epic|(new)?feature(request)?|enhancement|improvement|wish"
    "|question|documentation|docs|support|spike|chore|changerequest|productbacklogitem"
    "|techdebt|requirement|testcase|testplan|testsuite|suggestion|patch|refactor(ing)?"
)
NO_FAILURE = re.compile(
    "dup(licated?)?|invalid|nota(bug|defect|failure|problem)|rejected|(works)?(as|by)design(ed)?"
    "|worksasintended|(user|operator|test)error|nofaultfound|removed"
)
DOUBTFUL_FAILURE = re.compile(
    "wont(fix|do)|(cannot|cant|could?not)reproduce|notreproducible|worksforme|notplanned|declined"
)
_LABEL_GROUP = re.compile(r"^(type|kind|status|resolution|closed) ?(::?|/|-) ?")

_PULL_FIELDS = ("pullrequest", "ispullrequest", "mergedat", "headrefname", "sourcebranch")
_PULL_TYPES = ("pullrequest", "mergerequest")
_PULL_ADDRESS = re.compile(r"https?://\S+/(pulls?|merge_requests)/\d+/?")

# Where these trackers and their tools usually stop, unless they are asked for more.
EXPORT_SIZES = (30, 50, 100, 200, 500, 1000, 10_000, 20_000)
PAGE_SIZES = (20, 25, *EXPORT_SIZES)


@functools.lru_cache(maxsize=4096)
def field_name(heading: str) -> str:
    """The same for "Issue Type" and "fields.issuetype"."""
    return loose(_CUSTOM.sub(r"\1", _WRAPPER.sub("", heading[:200].casefold())))


def fields(table: RawTable, name: str) -> list[Column]:
    """The columns of the likeliest field. Jira repeats a heading for each value that it has."""
    for own in _FIELDS.get(name, field_name(name)).split():
        if found := [column for column in table.columns if field_name(column.heading) == own]:
            return found
    return []


def is_field(column: Column, name: str) -> bool:
    return field_name(column.heading) in _FIELDS[name].split()


def value_name(value: str) -> str:
    """The same for "Bug" and the label "kind/bug"."""
    return loose(_LABEL_GROUP.sub("", value[:60].casefold()))


def pull_requests(table: RawTable) -> tuple[list[bool], list[Column]]:
    """For each row whether it is a pull request; and the columns that show any."""

    def shows(row: Line, column: Column) -> bool:
        name, cell = field_name(column.heading), table.cell(row, column)
        if name in _PULL_FIELDS:
            return cell.casefold() not in ("", "false", "no", "0", "null", "none", "nan")
        if name.endswith("url"):
            return bool(_PULL_ADDRESS.fullmatch(cell))
        return loose(cell[:30]) in _PULL_TYPES or cell == "PR"

    def telling(column: Column) -> bool:
        name = field_name(column.heading)
        if name == "pullrequest" and table.grid.kind != "yaml":
            # In a sheet of one's own, this column names the fix, and not the row itself.
            return column.heading == "pull_request"
        return name in (*_PULL_FIELDS, "url", "htmlurl", "weburl", "type", "typename", "kind")

    found = {c: [shows(row, c) for row in table.rows] for c in filter(telling, table.columns)}
    found = {column: marks for column, marks in found.items() if any(marks)}
    rows = zip([False] * len(table.rows), *found.values(), strict=True)
    return [*map(any, rows)], list(found)
