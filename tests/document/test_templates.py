"""What a project's own templates may rely on."""

from pathlib import Path

import jinja2
import pytest
from jinja2 import nodes

from reportgen.building.locations import TEMPLATES

RELEASED = Path(__file__).with_name("released_templates.txt").read_text().splitlines()[1:]


@pytest.mark.parametrize("line", RELEASED, ids=lambda line: line.split()[0])
def test_released_templates_keep_their_blocks_and_macros(line):
    name, *promised = line.split()
    tree = jinja2.Environment().parse((TEMPLATES / name).read_text(encoding="utf-8"))
    kept = {block.name for block in tree.find_all(nodes.Block)}
    for macro in (node for node in tree.body if isinstance(node, nodes.Macro)):
        names = [argument.name for argument in macro.args]
        counts = range(len(names) - len(macro.defaults), len(names) + 1)
        kept |= {f"{macro.name}({','.join(names[:count])})" for count in counts}
    assert set(promised) <= kept


def test_no_line_of_a_template_is_too_long_to_read():
    long = [
        f"{path.relative_to(TEMPLATES)}:{number}"
        for path in TEMPLATES.rglob("*.j2")
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        if len(line) > 120
    ]
    assert long == []
