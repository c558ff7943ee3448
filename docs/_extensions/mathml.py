"""Turn mathematics into MathML at build time. Browsers show that without scripts or downloads."""

import html
import re

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.util import logging

logger = logging.getLogger(__name__)

#: Patterns in the converter's output that a browser would not set as TeX does, and their repairs.
REPAIRS = {
    # A colon is a relation.
    "<mi>:</mi>": '<mo lspace="0.28em" rspace="0.28em">:</mo>',
    # A minus after a comma, an opening bracket or an equals sign is the sign of a number.
    "(&#x000(?:2C|28|3D);</mo>)<mo>(?=&#x02212;)": r'\1<mo form="prefix">',
    # The bar of an underline does not stretch.
    '<munder>((?:(?!<munder>).)*?)<mo accent="true">&#x02015;</mo></munder>': (
        r'<mrow style="border-bottom: 1px solid; padding-bottom: 0.1em">\1</mrow>'
    ),
}


def typeset(latex, display="inline", location=None):
    latex = re.sub(r"\\(N|Z|Q|R|C)\1(?![A-Za-z])", r"\\mathbb{\1}", latex)
    markup = convert(latex, display=display)
    # The converter passes on a command that it does not know.
    if unknown := re.search(r"\\[A-Za-z]+", markup):
        logger.warning(f"unknown LaTeX command {unknown[0]}", location=location)
    for pattern, repair in REPAIRS.items():
        markup = re.sub(pattern, repair, markup)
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
