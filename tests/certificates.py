"""Certificates written by hand."""


def step(rule, statement, **fields):
    return {"rule": rule, "statement": statement, **fields}


def certificate(*steps):
    """Return the certificate whose claim is the statement of its last step."""
    return {"format": 1, "claim": steps[-1]["statement"], "steps": list(steps)}
