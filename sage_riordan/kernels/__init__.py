r"""
Truncated arithmetic on Sage polynomials (internal).

This is the only layer that knows which field has which fast routine. Its
functions take polynomials over a *working field* (see :mod:`.domains`) and a
number of terms ``n``, and return their result modulo `x^n`.
"""
