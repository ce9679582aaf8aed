import pytest
from verdicts import body

from projects import html_of, results_of, text_of
from reportgen.document.figures import canvas


@pytest.fixture
def judged(tmp_path):
    return lambda *parts, **keys: results_of(tmp_path, body(*parts, **keys)).requirements[0]


@pytest.fixture
def words(tmp_path, monkeypatch):
    monkeypatch.setattr(canvas, "draw", lambda *_: "<svg></svg>")
    return lambda text: text_of(html_of(tmp_path, text))
