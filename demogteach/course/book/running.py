"""Read a page as a notebook, add its exercises, run it, and put the results into its prose."""

import json
import re
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import jupytext
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from demogteach.course.book.contents import PARTS, Page
from demogteach.course.book.kernels import KERNEL, execute
from demogteach.course.exercises.finding import definitions, find_exercise
from demogteach.course.exercises.functions import Function
from demogteach.course.exercises.kinds import Number

EVAL = re.compile(r"\{eval\}`([^`]+)`")
_FORGET = "%reset_selective -f ."  # every name. %reset would also search the whole memory
_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def read_page(page: Page) -> NotebookNode:
    for tag in PARTS if page.number else ["exercises"] if definitions(page.topic) else []:
        page.part(tag)  # stops the build if the part is missing
    notebook = jupytext.reads(page.text, "md:myst")
    notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    notebook.cells = [part for cell in notebook.cells for part in _with_exercises(cell, page)]
    for cell in notebook.cells:
        if cell.cell_type == "code" and cell.source.startswith(("dt.explorer(", "dt.exercise(")):
            cell.metadata["tags"] = [*tags(cell), "live"]
    return notebook


def run_pages(
    chosen: Sequence[Page], finished: Callable[[Page], None] = lambda _: None
) -> dict[Page, NotebookNode]:
    """The pages with their outputs, and with every {eval} replaced by its value at that point.

    They share one kernel, since importing takes longer than most pages do. Names are forgotten
    between pages.
    """
    notebooks = {page: read_page(page) for page in chosen}
    probed = {page: [(c, _probe(c)) for c in notebooks[page].cells] for page in chosen}
    cells = {
        page: [*chain.from_iterable(pairs), new_code_cell(_FORGET)]
        for page, pairs in probed.items()
    }
    execute(cells, finished)
    for page, pairs in probed.items():
        notebooks[page].cells = [_finish(cell, probe) for cell, probe in pairs]
    return notebooks


def tags(cell: NotebookNode) -> list[str]:
    return list(cell.metadata.get("tags", []))


def _with_exercises(cell: NotebookNode, page: Page) -> list[NotebookNode]:
    if "exercises" not in tags(cell):
        return [cell]
    link = f'<p class="dt-worksheet"><a href="notebooks/worksheets/{page.stem}.ipynb" download>'
    link += "Download these exercises as a JupyterLab worksheet</a></p>"
    link += f'<p class="dt-paper"><a href="paper/{page.stem}.html">'
    link += "Print these exercises, with or without solutions</a></p>"
    offer = new_markdown_cell(link, metadata={"tags": ["site-only"]})
    return [cell, offer, *_exercise_cells(page)]


def _exercise_cells(page: Page) -> list[NotebookNode]:
    cells = []
    for position, exercise_id in enumerate(definitions(page.topic), start=1):
        exercise = find_exercise(exercise_id)
        anchor = f'<div id="{exercise_id}" class="dt-anchor"></div>'  # the progress page links here
        cells.append(new_markdown_cell(anchor, metadata={"tags": ["site-only"]}))
        cells.append(new_markdown_cell(f"### Exercise {page.numbered(position)}: {exercise.title}"))
        cells.append(new_code_cell(f'dt.exercise("{exercise_id}")'))
        if isinstance(exercise, Number):
            room = f"# Room to calculate: {exercise.title}"[:80]
            cells.append(new_code_cell(room, metadata={"tags": ["scratch"]}))
        if isinstance(exercise, Function):
            call = f'dt.check("{exercise_id}", {exercise.reference.__name__})'
            cells.append(new_code_cell(f"{exercise.starter()}\n\n\n{call}"))
            cells[-1].metadata["tags"] = ["answer"]
    for cell in cells:
        cell.metadata["tags"] = [*tags(cell), "exercise"]
    return cells


def _prose(cell: NotebookNode) -> str:
    return cell.source if cell.cell_type == "markdown" else cell.metadata.get("caption", "")


def _probe(cell: NotebookNode) -> NotebookNode:
    """A cell that prints the values that the prose of this one asks for."""
    asked = ", ".join(f"str({' '.join(code.splitlines())})" for code in EVAL.findall(_prose(cell)))
    return new_code_cell(f'print(__import__("json").dumps([{asked}]))' if asked else "")


def _finish(cell: NotebookNode, probe: NotebookNode) -> NotebookNode:
    values = iter(json.loads(probe.outputs[-1].text) if probe.outputs else [])
    prose = EVAL.sub(lambda _: re.sub(r"^-(?=\d)", "−", next(values)), _prose(cell))
    if cell.cell_type == "markdown":
        cell.source = prose
    elif "markdown" in tags(cell):
        return new_markdown_cell("".join(output.get("text", "") for output in cell.outputs))
    else:
        _finish_code(cell, prose)
    return cell


def _finish_code(cell: Any, caption: str) -> None:
    if "answer" in tags(cell):
        cell.outputs = []
    for output in cell.outputs:
        output.get("data", {}).pop(_WIDGET_VIEW, None)
    if caption:
        cell.metadata["caption"] = caption
        image = {"alt": cell.metadata.get("alt", "")}
        cell.metadata["mystnb"] = {"figure": {"caption": caption}, "image": image}
