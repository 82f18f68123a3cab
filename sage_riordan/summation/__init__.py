r"""
Removing the sums from terms, and finding their generating functions. Nothing here is trusted.

The terms are those of the checker, :mod:`..logic.summands`. There are two ways to remove an index.

1. The *method of coefficients* [Spr1994]_ writes the summand as a product of two coefficients of
   series (:mod:`.regrouping`). The sum is then a coefficient of a composition
   (:mod:`.by_coefficients`), and Lagrange's formula gives its generating function.
2. *Creative telescoping* [PWZ1996]_ finds a recurrence for a hypergeometric summand
   (:mod:`.certificates`), and :mod:`.by_telescoping` sums it between the limits.

:mod:`.sum_series` chooses between them. Each rewriting is noted in :mod:`.facts`, of which the provers
make steps.

Each rule holds under linear inequalities among the indices, and :mod:`.region` proves those before
the rule is used. Where one fails only near a wall of the region, that wall moves inwards. What it
leaves out has one index fewer, and is treated on its own.
"""
