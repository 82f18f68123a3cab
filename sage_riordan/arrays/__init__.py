r"""
The groups and their elements (internal).

:class:`.element.RiordanArray` is put together from one class for each topic.
"""
