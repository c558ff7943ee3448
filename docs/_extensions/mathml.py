"""Turn mathematics into MathML at build time. Browsers show that without scripts or downloads."""

import re

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.util import logging

logger = logging.getLogger(__name__)


def write(translator, node):
    latex = re.sub(r"\\(N|Z|Q|R|C)\1(?![A-Za-z])", r"\\mathbb{\1}", node.astext())
    markup = convert(latex, display="block" if isinstance(node, nodes.math_block) else "inline")
    # The converter passes on a command that it does not know.
    if unknown := re.search(r"\\[A-Za-z]+", markup):
        logger.warning(f"unknown LaTeX command {unknown[0]}", location=node)
    translator.body.append(markup)
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (write, None), (write, None))
