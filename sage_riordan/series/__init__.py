r"""
The two public rings of series.

:class:`.element.GeneratingFunction` wraps a recipe, and is put together from one class a topic.
"""
