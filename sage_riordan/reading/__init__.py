r"""
Anything that a user gives, to a recipe.
"""
