r"""
What a series or an entry is, written out.
"""
