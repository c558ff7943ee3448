"""
Colour Sage transcripts, and draw their pictures.

Wherever an example prints "Graphics object ...", its page or docstring is run up to there, and the
picture follows the block. So the code on the page is the code that drew it, and is doctested too.
"""

import doctest
import re
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from typing import ClassVar

from docutils import nodes
from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic
from sphinx import addnodes

import sage_latticeideals
from sage_latticeideals import session

# isort: split
from sage.repl.preparse import preparse


class TranscriptLexer(RegexLexer):
    name = "Sage transcript"
    tokens: ClassVar = {
        "root": [
            (r"(sage: |\.\.\.\.: ?)(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


def examples(block):
    text = re.sub(r"(?m)^sage: ", ">>> ", block.astext())
    # Python's parser would take an ellipsis at the start of an output line for a prompt.
    text = re.sub(r"(?m)^\.\.\.(?!\.:)", "[...]", text)
    return doctest.DocTestParser().get_examples(re.sub(r"(?m)^\.\.\.\.:", "...", text))


def draws(example):
    return example.want.startswith(("Graphics object", "Graphics Array"))


def transcripts(doctree):
    """Return the lists of (block, example) that share variables: a docstring's, or the page's."""
    found = {}
    for block in doctree.findall(nodes.literal_block):
        owner = block
        while owner.parent and not isinstance(owner, addnodes.desc_content):
            owner = owner.parent
        found.setdefault(owner, []).extend((block, example) for example in examples(block))
    return found.values()


def pictures(transcript):
    """Run a transcript as far as it draws, and yield each picture with its block and its code."""
    while transcript and not draws(transcript[-1][1]):
        transcript.pop()
    names = vars(session).copy()
    names.update({name: getattr(sage_latticeideals, name) for name in sage_latticeideals.__all__})
    names["set_random_seed"](0)
    for block, example in transcript:
        if draws(example):
            yield block, example.source, eval(preparse(example.source), names)
        elif not example.exc_msg:
            with redirect_stdout(StringIO()):
                exec(preparse(example.source), names)


def illustrate(app, doctree):
    folder = Path(app.doctreedir, "pictures")
    folder.mkdir(parents=True, exist_ok=True)
    page, last_node = app.env.docname.replace("/", "-"), {}
    for transcript in transcripts(doctree):
        for block, code, picture in pictures(transcript):
            path = folder / f"{page}-{app.env.new_serialno('picture')}.png"
            picture.save(str(path))
            # Sphinx reads a leading slash as the source folder, and two as the file system's root.
            image = nodes.image(uri=f"/{path}", alt=code.strip(), align="center")
            image["classes"].append("sage-picture")
            block.parent.insert(block.parent.index(last_node.get(block, block)) + 1, image)
            last_node[block] = image


def setup(app):
    app.add_lexer("sage", TranscriptLexer)
    # This must come before Sphinx collects the images of a page.
    app.connect("doctree-read", illustrate, priority=100)
