"""The files that a notebook's PDF carries, and their manifest."""

import datetime
import json
import re
from pathlib import PurePosixPath

from reportgen.building.fingerprints import digest, program_digest, versions
from reportgen.project.loading import LoadedProject
from reportgen.stored.baseline import FORMAT, RESULTS_FILE
from reportgen.stored.manifest import MANIFEST_FILE, Carried, Manifest


def describe(
    loaded: LoadedProject, results: bytes, date: datetime.date
) -> tuple[Manifest, dict[str, bytes]]:
    """The manifest, and the content of each attachment that it lists."""
    attachments: dict[str, bytes] = {}

    def carry(name: str, content: bytes) -> Carried:
        # Plain ASCII, which every PDF viewer can save under any system.
        attachment = re.sub(r"[^A-Za-z0-9._-]", "_", PurePosixPath(name).name)
        while attachment in attachments or attachment == MANIFEST_FILE:
            attachment = f"{len(attachments)}-{attachment}"
        attachments[attachment] = content
        return Carried(name=name, attachment=attachment, size=len(content), sha256=digest(content))

    context = loaded.context
    measurements = json.dumps(context.measurements, allow_nan=False).encode()
    manifest = Manifest(
        format=FORMAT,
        date=date,
        as_of=context.as_of,
        versions=versions(),
        program=program_digest(),
        results=carry(RESULTS_FILE, results),
        project=carry(loaded.document.path.name, loaded.content),
        baseline=carry("baseline.json", loaded.baseline.content) if loaded.baseline else None,
        measurements=carry("measurements.json", measurements) if context.measurements else None,
        inputs={w: carry(file.name, context.contents[w]) for w, file in context.files.items()},
    )
    return manifest, attachments
