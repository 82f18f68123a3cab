"""A proof as users get it: its statements, its print and its certificate."""
