"""Reads a notebook back. The file is untrusted: any fault in it is bad input."""

import contextlib
import io
import logging
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pypdf

from reportgen.building.fingerprints import digest
from reportgen.errors import ReportgenError, refusal

MAX_BYTES = 500_000_000


class NotebookPdf:
    def __init__(self, path: Path, content: bytes | None = None) -> None:
        self.path = path
        try:
            if content is None and not (path.is_file() and path.stat().st_size <= MAX_BYTES):
                found = f"is over {MAX_BYTES // 10**6} MB" if path.is_file() else "is not a file"
                raise refusal(path, f"{found}.")
            content = path.read_bytes() if content is None else content
        except OSError as error:
            raise refusal(path, f"cannot be read: {error.strerror}.") from None
        with self._reading():
            self._reader = pypdf.PdfReader(io.BytesIO(content))
            self.page_count = len(self._reader.pages)

    def attachments(self) -> dict[str, bytes]:
        found: dict[str, bytes] = {}
        total = 0
        with self._reading():
            for attachment in self._reader.attachment_list:
                if attachment.name in found:
                    raise refusal(self.path, f'carries two files called "{attachment.name}".')
                found[attachment.name] = attachment.content
                if (total := total + len(found[attachment.name])) > MAX_BYTES:
                    raise refusal(self.path, f"carries over {MAX_BYTES // 10**6} MB of files.")
        return found

    def page_text(self, index: int) -> str:
        with self._reading():
            return self._reader.pages[index].extract_text()

    def page_digest(self, index: int) -> str:
        """Of the operators that draw the page."""
        with self._reading():
            contents = self._reader.pages[index].get_contents()
            return digest(contents.get_data().strip() if contents is not None else b"")

    def marks(self, index: int) -> list[str]:
        """The kinds of annotation on a page, other than links and digital signatures."""
        with self._reading():
            notes: list[Any] = [n.get_object() for n in self._reader.pages[index].annotations or ()]
            return [
                str(note.get("/Subtype")).lstrip("/")
                for note in notes
                if note.get("/FT") != "/Sig" and (note.get("/Subtype") != "/Link" or "/AP" in note)
            ]

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        logger = logging.getLogger("pypdf")
        level = logger.level
        logger.setLevel(logging.CRITICAL)
        try:
            yield
        except (ReportgenError, MemoryError):
            raise
        except Exception as error:  # pypdf raises errors of many kinds on a damaged file.
            raise refusal(self.path, f"cannot be read as a PDF: {str(error)[:200]}") from None
        finally:
            logger.setLevel(level)
