"""Takes a project back out of a notebook's attachments."""

import json
import posixpath
from pathlib import Path

from pydantic import ValidationError

from reportgen.errors import refusal
from reportgen.project.core.section import Context
from reportgen.project.loading import LoadedProject, load_project
from reportgen.readers.yaml_document import key_path
from reportgen.stored.baseline import FORMAT
from reportgen.stored.manifest import MANIFEST_FILE, Manifest

_MOST_PARENTS = 30


def read_manifest(path: Path, attachments: dict[str, bytes]) -> Manifest:
    if MANIFEST_FILE not in attachments:
        message = "carries no inputs. It is not a notebook, or was built with embed_inputs off."
        raise refusal(path, message)
    try:
        manifest = Manifest.model_validate_json(attachments[MANIFEST_FILE])
    except ValidationError as error:
        where = key_path(error.errors()[0]["loc"])
        raise refusal(
            path,
            f"has a {MANIFEST_FILE} that is damaged at {where or 'its start'}, "
            "or is from a later reportgen.",
        ) from None
    if manifest.format != FORMAT:
        raise refusal(path, f"is in format {manifest.format}, and this reportgen reads {FORMAT}.")
    return manifest


def load_carried(
    manifest: Manifest, attachments: dict[str, bytes], scratch: Path, uncorrected: bool = False
) -> LoadedProject:
    # Deep enough that every ../ in the project's paths stays inside.
    parents = max((_relative(written).count("..") for written in manifest.inputs), default=0)
    home = scratch.joinpath("inputs", *["d"] * min(parents, _MOST_PARENTS))

    def unpack(attachment: str, folder: Path, written: str) -> Path:
        try:
            target = folder.joinpath(*_relative(written)).resolve()
            if not target.is_relative_to(scratch.resolve()):
                raise ValueError("it leads outside the project")
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(attachments[attachment])
        except (ValueError, FileExistsError, IsADirectoryError, NotADirectoryError):
            raise refusal(
                MANIFEST_FILE, f'"{written[:100]}" is not the path of an input.'
            ) from None
        return target

    stand_ins = {w: unpack(file.attachment, home, w) for w, file in manifest.inputs.items()}
    project = unpack(manifest.project.attachment, home, _relative(manifest.project.name)[-1])
    earlier = manifest.baseline
    baseline = unpack(earlier.attachment, scratch, "baseline.json") if earlier else None
    context = Context(project.parent, stand_ins=stand_ins, uncorrected=uncorrected)
    if manifest.measurements:
        try:
            context.measurements = dict(json.loads(attachments[manifest.measurements.attachment]))
        except (ValueError, TypeError, RecursionError):
            raise refusal(manifest.measurements.name, "is damaged.") from None
    return load_project(project, manifest.as_of, baseline, context)


def _relative(written: str) -> list[str]:
    """A path's parts, with a root or a drive made into an ordinary folder."""
    parts = posixpath.normpath(written.replace("\\", "/")).replace(":", "_").split("/")
    return [part[-200:] or "_root" for part in parts]
