"""Turn mathematics into MathML at build time. Browsers show that without scripts or downloads."""

import html
import re

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.util import logging

logger = logging.getLogger(__name__)


def typeset(latex, display="inline", location=None):
    latex = re.sub(r"\\(N|Z|Q|R|C)\1(?![A-Za-z])", r"\\mathbb{\1}", latex)
    markup = convert(latex, display=display)
    # The converter passes on a command that it does not know.
    if unknown := re.search(r"\\[A-Za-z]+", markup):
        logger.warning(f"unknown LaTeX command {unknown[0]}", location=location)
    return markup


def typeset_html(text):
    """Convert the formulas in HTML that was written for MathJax, as the tables of notebooks are."""
    return re.sub(r"(?s)\\\((.*?)\\\)", lambda match: typeset(html.unescape(match[1])), text)


def write(translator, node):
    display = "block" if isinstance(node, nodes.math_block) else "inline"
    translator.body.append(typeset(node.astext(), display, node))
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (write, None), (write, None))
