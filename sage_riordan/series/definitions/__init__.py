"""The series that a formula, a recurrence, an equation or a whole line defines."""
