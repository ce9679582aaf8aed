"""How full a PDF's pages are, measured on the printed page and not by the layout's own boxes."""

import numpy as np
import pypdfium2

MM = 72 / 25.4
TOP, FOOT = 26 * MM, 24 * MM
INK = 200  # darker than this grey, which the watermark is not


def fills(pdf):
    """For each page, how far down its body the last ink is, from 0 to 1."""
    found = []
    with pypdfium2.PdfDocument(pdf) as document:
        for page in document:
            grey = page.render(grayscale=True).to_numpy()
            body = grey[round(TOP) : len(grey) - round(FOOT)]
            inked = np.flatnonzero(body.reshape(len(body), -1).min(axis=1) < INK)
            found.append(float(inked.max(initial=0)) / len(body))
    return found
