"""Finding out which algorithms a request ran."""

import sys


def functions_run(request):
    """Return the result of ``request()``, and the names of the package's functions that ran."""
    names, before = set(), sys.getprofile()

    def note(frame, event, _):
        if event == "call" and "sage_riordan" in frame.f_code.co_filename:
            names.add(frame.f_code.co_name)

    sys.setprofile(note)
    try:
        return request(), names
    finally:
        sys.setprofile(before)


def by(route, request):
    """Return the result of ``request()``, which must have come through the function ``route``."""
    result, names = functions_run(request)
    assert route in names
    return result
