"""Sphinx's settings. ``make docs`` builds the site, through build.py."""

from pycirc import __version__

project, release, author = "pycirc", __version__, "The pycirc developers"
html_title, html_theme, html_show_copyright = f"pycirc {release}", "furo", False
html_static_path, html_css_files = ["static"], ["site.css"]
html_copy_source = False
extensions = ["myst_nb", "numpydoc", "sphinx.ext.autodoc", "sphinx.ext.autosummary"]

myst_heading_anchors = 3
nb_execution_mode, nb_execution_timeout, nb_execution_in_temp = "force", 300, True
nb_execution_raise_on_error, nb_merge_streams = True, True
# A tutorial that warns must say so, or be mended.
nb_output_stderr = "warn"

# In a docstring, `name` links to that name's help if it has any.
default_role = "py:obj"
autodoc_typehints, autosummary_generate = "none", False
numpydoc_show_class_members = False
