"""What PDF/A-3 and PDF/UA-1 ask beyond WeasyPrint's output, added to its pydyf document."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

import pydyf

from reportgen.building.fingerprints import digest

# PDF/A admits the PDF/UA mark only if the file also describes that mark's schema.
_UA_METADATA = b"""\
<rdf:Description rdf:about="" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/" pdfuaid:part="1"/>
<rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
 xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#"
 xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema>
<pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">
<pdfaProperty:name>part</pdfaProperty:name>
<pdfaProperty:valueType>Integer</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>The part of ISO 14289 that the file follows</pdfaProperty:description>
</rdf:li></rdf:Seq></pdfaSchema:property>
</rdf:li></rdf:Bag></pdfaExtension:schemas>
</rdf:Description>
"""

# A table of our own, since the system's differs from one machine to the next.
_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".json": "application/json",
    ".md": "text/markdown",
    ".xml": "application/xml",
    ".yaml": "application/yaml",
    ".yml": "application/yaml",
}


@dataclass(frozen=True)
class Attachments:
    """Those named in `derived` hold the data behind the pages; the others are their source."""

    files: Mapping[str, bytes]
    derived: frozenset[str]
    date: datetime.date


def mark_accessible(pdf: Any) -> None:
    for item in pdf.objects:
        extra = getattr(item, "extra", {})
        if extra.get("Type") == "/Metadata":
            item.stream = [item.stream[0].replace(b"</rdf:RDF>", _UA_METADATA + b"</rdf:RDF>")]
        elif extra.get("Subtype") == "/Image":
            extra["Interpolate"] = "false"
        elif isinstance(item, dict) and item.get("S") == "/Table":
            _even_rows(pdf, item)


def _even_rows(pdf: Any, table: Any) -> None:
    """ISO 14289-1, 7.2, wants rows of one width, so a short row's last cell spans the rest."""
    groups = [_target(pdf, kid) for kid in table["K"]]
    rows = [
        [_target(pdf, cell) for cell in _target(pdf, row)["K"]]
        for group in groups
        if group["S"] in ("/THead", "/TBody", "/TFoot")
        for row in group["K"]
    ]
    spans = [[cell["A"] for cell in row if cell["S"] in ("/TH", "/TD")] for row in rows]
    if any("RowSpan" in cell for row in spans for cell in row):
        return
    widths = [sum(cell.get("ColSpan", 1) for cell in row) for row in spans]
    full = max(widths, default=0)
    for row, width in zip(spans, widths, strict=True):
        if row and width < full:
            row[-1]["ColSpan"] = row[-1].get("ColSpan", 1) + full - width


def page_digests(pdf: Any) -> list[str]:
    """Of the operators that draw each page, as they will be written."""
    digests = []
    for reference in pdf.page_references:
        stream = _target(pdf, _target(pdf, reference)["Contents"])
        drawn = b"\n".join(
            item if type(item) is bytes else pydyf._to_bytes(item) for item in stream.stream
        )
        stream.stream = [drawn]
        digests.append(digest(drawn.strip()))
    return digests


def attach(pdf: Any, attachments: Attachments) -> None:
    """As associated files (ISO 19005-3, 6.8), in the order that a name tree needs."""
    names, associated = pydyf.Array(), pydyf.Array()
    date = pydyf.String(f"D:{attachments.date.isoformat().replace('-', '')}000000Z")
    for name, content in sorted(attachments.files.items()):
        kind = _MEDIA_TYPES.get(PurePosixPath(name).suffix.lower(), "application/octet-stream")
        facts = {
            "Type": "/EmbeddedFile",
            "Subtype": "/" + kind.replace("/", "#2f"),
            "Params": pydyf.Dictionary({"Size": len(content), "ModDate": date}),
        }
        stream = pydyf.Stream([content], facts, compress=True)
        pdf.add_object(stream)
        derived = name in attachments.derived
        specification = pydyf.Dictionary(
            {
                "Type": "/Filespec",
                "F": pydyf.String(name),
                "UF": pydyf.String(name),
                "EF": pydyf.Dictionary({"F": stream.reference}),
                "Desc": pydyf.String(f"{'Made with' if derived else 'An input of'} this notebook"),
                "AFRelationship": "/Data" if derived else "/Source",
            }
        )
        pdf.add_object(specification)
        names.extend([pydyf.String(name), specification.reference])
        associated.append(specification.reference)
    pdf.catalog.setdefault("Names", pydyf.Dictionary())
    pdf.catalog["Names"]["EmbeddedFiles"] = pydyf.Dictionary({"Names": names})
    pdf.catalog["AF"] = associated


def _target(pdf: Any, reference: bytes) -> Any:
    return pdf.objects[int(reference.split()[0])]
