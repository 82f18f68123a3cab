"""What is found for all `n`, as users get it: formulas, recurrences and growth."""
