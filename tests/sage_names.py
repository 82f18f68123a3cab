"""The names of the ``sage:`` prompt, on either Sage. Doctests start with them; tests import them."""

from sage_riordan._compat import _prompt_names

# isort: split
from sage.misc.temporary_file import tmp_filename as tmp_filename
from sage.symbolic.ring import SR

globals().update(_prompt_names())
x = SR.var("x")
