"""Sphinx configuration."""

from typing import ClassVar

from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic

from sage_riordan import __version__

project = "sage_riordan"
release = __version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
html_theme = "furo"
html_show_copyright = False
default_role = "math"
highlight_language = "sage"
add_module_names = False
autodoc_typehints = "none"
autodoc_default_options = {"members": True, "inherited-members": True}


class _SessionLexer(RegexLexer):
    tokens: ClassVar = {
        "root": [
            (r"(sage: |\.{4}: )(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


def _skip(app, what, name, member, skip, options):
    """Leave out what the classes inherit from Sage, and show the operators that have a docstring."""
    if not (getattr(member, "__module__", None) or "").startswith("sage_riordan"):
        return True
    return not member.__doc__ if name in ("__getitem__", "__call__", "__pow__") else None


def setup(app):
    app.add_lexer("sage", _SessionLexer)
    app.connect("autodoc-skip-member", _skip)
