r"""
Text and files (internal): formulas to syntax trees, tables of numbers, b-files.

Nothing here knows of series or arrays, and nothing here evaluates text.
"""
