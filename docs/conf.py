"""Settings of the Sphinx manual, which `make docs` builds. It needs no network."""

import logging
import sys
from pathlib import Path

HERE = Path(__file__).parent
sys.path[:0] = [str(HERE / "_extensions"), str(HERE.parent)]

# Loading the theme turns on all logging, and the examples would report each of their steps.
logging.getLogger("sage_latticeideals").setLevel(logging.WARNING)

project = html_title = "sage_latticeideals"
extensions = ["myst_parser", "sphinx.ext.autodoc", "contents", "lectures", "mathml", "pictures"]

# A link that leads nowhere is a warning.
nitpicky = True

# As in Sage's own manual, single backquotes in reST are mathematics.
default_role = "math"
highlight_language = "sage"
myst_heading_anchors = 3
myst_enable_extensions = ["dollarmath"]

add_module_names = False
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_math_renderer = "mathml"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_show_copyright = False
html_copy_source = False
