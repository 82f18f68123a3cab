"""The names that doctests start with: those of the ``sage:`` prompt, on either Sage."""

import importlib

from sage_riordan._compat import PROMPT_MODULES

for _module in [*PROMPT_MODULES, "sage.misc.temporary_file"]:
    _names = vars(importlib.import_module(_module))
    globals().update({name: value for name, value in _names.items() if not name.startswith("_")})

x = globals()["SR"].var("x")
