r"""
The two rings of series (internal).

A :class:`.element.GeneratingFunction` is what users see. It wraps a
:class:`.recipe.Recipe`, which says how the coefficients are computed.
"""
