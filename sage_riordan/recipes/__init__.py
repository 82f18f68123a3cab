r"""
The graph behind an exact series, the scheduler that expands it, and its caches.
"""
