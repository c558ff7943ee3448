"""
Run the notebooks of `examples/`, and show them as pages.

A page of `docs/lectures` includes its notebook. That is turned into Markdown as it is read, with
the output and the pictures of each cell after its code.
"""

import re
from pathlib import Path

from mathml import typeset_html

from examples import runner


def fenced(opening, *lines):
    return "\n".join([f"````{opening}", *lines, "````"])


def shown(source, output):
    """Yield the blocks of Markdown for a cell of code."""
    yield fenced("python", source)
    is_table = hasattr(output.value, "_repr_html_")
    if text := output.printed if is_table else output.text():
        yield fenced("{code-block} text", ":class: cell-output", "", text.rstrip())
    if is_table:
        table = typeset_html(output.value._repr_html_())
        yield fenced("{raw} html", f'<div class="cell-table">{table}</div>')
    for path in output.pictures:
        # Sphinx reads a leading slash as the source folder, and two as the file system's root.
        options = ":alt: The picture that the code above draws", ":class: sage-picture"
        yield fenced(f"{{image}} /{path}", *options, ":align: center")


def page(path, folder):
    folder.mkdir(parents=True, exist_ok=True)
    blocks = []
    for source, output in runner.run(path, folder):
        blocks.extend([source] if output is None else shown(source, output))
    # The download goes below the title.
    download = f"[Download this lecture as a notebook.](../../examples/{path.name})"
    blocks[0] = blocks[0].replace("\n", f"\n\n{download}\n", 1)
    return "\n\n".join(blocks)


def include(app, relative_path, parent, content):
    path = (app.srcdir / relative_path).resolve()
    if path.suffix == ".ipynb":
        content[0] = page(path, Path(app.doctreedir, "pictures"))
    if path.parent.name == "examples":
        # Links between the files of the source become links between pages, or downloads.
        text = re.sub(r"\]\((\w+)\.ipynb\)", r"](\1.md)", content[0])
        text = text.replace("](solutions/", "](../../examples/solutions/")
        content[0] = text.replace("](../docs/", "](../")


def setup(app):
    app.connect("include-read", include)
