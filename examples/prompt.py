"""What ``make prompt`` runs first: it brings Sage's usual names, and those of the package."""

from sage_riordan import *  # noqa: F403
from sage_riordan._compat import _prompt_names

globals().update(_prompt_names())
