"""Sphinx configuration."""

import re
import runpy
from pathlib import Path
from typing import ClassVar

from docutils.parsers.rst import Directive
from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic

from sage_riordan import __version__
from sage_riordan.text.syntax.function_table import FUNCTIONS

project = "sage_riordan"
release = __version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.extlinks", "sphinx.ext.mathjax"]
extlinks = {
    "arxiv": ("https://arxiv.org/abs/%s", "arXiv:%s"),
    "oeis": ("https://oeis.org/%s", "OEIS %s"),
}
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
    return "EXAMPLES" not in (member.__doc__ or "") if name.startswith("__") else None


_PAGES = {
    "Entries of the OEIS": "oeis",
    "Congruences": "congruences",
    "Getting data in and out": "data",
    "Performance": "performance",
    "Sums and identities": "sums",
    "Triangles from their rules": "rules",
    "Precision, equality and saving": "precision",
}


def _link(app, what, name, member, options, lines):
    """Make links of what docstrings say in plain words, for the sake of ``T.rows?``."""
    for i, line in enumerate(lines):
        line = re.sub(r'manual\'s page "(.*?)"', lambda m: f"page :doc:`/{_PAGES[m[1]]}`", line)
        lines[i] = re.sub(r"OEIS (A\d{6})", r":oeis:`\1`", line).replace(
            ".. SEEALSO::", ".. seealso::"
        )


class _Identities(Directive):
    """The table of identities that the tests prove, one list for each group."""

    def run(self):
        table = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "identities.py"))
        lines = []
        for group, identities in table["IDENTITIES"].items():
            lines += [f".. rubric:: {group}", ""]
            for name, text in identities.items():
                lines += [name[0].upper() + name[1:], f"    ``{text}``", ""]
        self.state_machine.insert_input(lines, "identities")
        return []


class _Functions(Directive):
    """The table of functions that the reader uses, one table for each group."""

    def run(self):
        lines = []
        for group, functions in FUNCTIONS.items():
            lines += [f".. list-table:: {group}", "   :header-rows: 1", ""]
            lines += ["   * - Function", "     - Convention", "     - Other names"]
            for f in functions:
                others = ", ".join(f"``{name}``" for name in f.spellings.split())
                lines += [f"   * - ``{f.head}``", f"     - {f.convention}", f"     - {others}"]
            lines.append("")
        self.state_machine.insert_input(lines, "functions")
        return []


def setup(app):
    app.add_directive("functions", _Functions)
    app.add_directive("identities", _Identities)
    app.connect("autodoc-process-docstring", _link)
    app.add_lexer("sage", _SessionLexer)
    app.connect("autodoc-skip-member", _skip)
