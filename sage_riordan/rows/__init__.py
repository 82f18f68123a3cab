r"""
The ways to compute entries. :mod:`.choice` and :mod:`.lone` choose among them.
"""
