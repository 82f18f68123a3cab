r"""
The public arrays. :class:`.element.RiordanArray` is put together from one class a topic.
"""
