"""What the manual shows must run. `./run python test` puts its files beside this folder."""

import re
from importlib import metadata
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

DOCUMENTS = Path(__file__).parent.parent


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("batteries", "assert (numpy.diff(spread, axis=0) < 1e-2).all() and profit.max() > profit[0].max()"),
        ("paper-test-1", "assert 0.8 < order < 1.2"),
    ],
)
def test_a_notebook_runs_and_bears_out_its_text(name, claim):
    notebook = nbformat.read(DOCUMENTS / "notebooks" / f"{name}.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(claim))
    NotebookClient(notebook, timeout=600, kernel_name="python3").execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 2


def test_the_manuals_examples_run():
    names = {}
    for code in re.findall(r"```python\n(.*?)```", (DOCUMENTS / "python.md").read_text(), re.S):
        exec(code, names)
    assert names["answer"].converged


def test_the_wheel_carries_its_notices_and_types():
    files = {file.name: file for file in metadata.files("mfg-explorer")}
    assert "University of Chicago" in files["notices.txt"].read_text()
    assert {"LICENSE", "py.typed", "_solver.pyi"} <= files.keys()
