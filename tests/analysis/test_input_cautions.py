"""What the readers of trees and source doubt reaches the results and the notebook."""

from projects import html_of, results_of, text_of

TREES = {
    "model/top.xml": '<opsa-mef><include file="parts/more.xml"/></opsa-mef>',
    "model/parts/more.xml": '<opsa-mef>\n<define-event-tree name="escape"/></opsa-mef>',
    "pumps.dft": "toplevel T; T and a b; a lambda=0.001; b prob=0.5;",
}
SOURCE = {
    "src/a.f": "      SUBROUTINE A\n      END\n      IF (X) STOP\n",
    "src/b.py": "run()\n",
    "src/c.jov": "START\n",
    "src/table.c": "int table[] = {1};\n",
}


def test_a_trees_caution_names_its_file_as_the_project_does(tmp_path):
    body = "components: {a: {}}\nmission: {duration: 10 h}\nfault_trees: [model/top.xml, pumps.dft]"
    results = results_of(tmp_path, body, TREES)
    assert [each.place for each in results.cautions] == ["model/parts/more.xml:2"]
    # 1 - exp(-0.01)
    assert round(results.fault_trees.events["a"].probability, 7) == 0.0099502


def test_a_project_with_no_requirement_shows_one_caution_for_its_unread_code(tmp_path):
    text = text_of(html_of(tmp_path, "components: {a: {source: src}}", SOURCE))
    shown = text.rpartition("Cautions about the input")[2]
    assert "The code in 2 files, the first of them src/a.f, could not be analysed" in shown
    assert "The input draws 1 caution (" in text
    assert str(tmp_path) not in text


def test_data_and_a_language_with_no_counter_draw_none(tmp_path):
    body = "components: {a: {source: [src/c.jov, src/table.c]}}"
    assert results_of(tmp_path, body, SOURCE).cautions == ()
