"""The account of what a notebook was made from, which its PDF carries as manifest.json."""

import datetime

from pydantic import BaseModel, ConfigDict

from reportgen.building.fingerprints import program_digest, versions

MANIFEST_FILE = "manifest.json"


class Carried(BaseModel):
    """`name` is fit to print. `attachment` is the file's name in the PDF."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    name: str
    attachment: str
    size: int
    sha256: str


class Manifest(BaseModel):
    """`inputs` go by their paths as the project writes them. `pages` has a hash of each page."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    format: int
    date: datetime.date
    as_of: datetime.date | None
    versions: dict[str, str]
    program: str
    project: Carried
    inputs: dict[str, Carried]
    baseline: Carried | None
    measurements: Carried | None
    results: Carried
    pages: list[str] = []

    @property
    def release(self) -> str:
        return self.versions.get("reportgen", "")

    @property
    def made_here(self) -> bool:
        """Whether by this very reportgen, with these libraries."""
        return (self.program, self.versions) == (program_digest(), versions())

    @property
    def given(self) -> list[Carried]:
        """The files that the project's author gave."""
        return [self.project, *self.inputs.values(), *filter(None, [self.baseline])]

    @property
    def carried(self) -> list[Carried]:
        return [*self.given, *filter(None, [self.measurements]), self.results]
