"""What was stored with a release opens in every later one."""

import multiprocessing
import pickle
import pickletools

import pytest

from sage_riordan import (
    GeneratingFunction,
    RiordanArray,
    RiordanLieElement,
    Triangle,
    check_certificate,
    restore,
)
from sage_riordan.base.support.saving import BUILDERS, FORMAT_VERSION
from sage_riordan.recipes.recipe import Recipe

import saved_objects
from sage_names import Unknown, load, save
from samples import G, S, catalan, x

OBJECTS = saved_objects.build()


def contents(value):
    """Return an object as text, since two Sages need not agree on the identity of a number field."""
    if isinstance(value, GeneratingFunction):
        return repr((value.parent(), value.prec(), value[:6]))
    if isinstance(value, Triangle):
        return repr(value), value.base_ring()
    if isinstance(value, (RiordanArray, RiordanLieElement)):
        return repr((value.parent(), value.matrix(5).list()))
    return type(value), repr(value)


def strings(data):
    return {argument for _, argument, _ in pickletools.genops(data) if isinstance(argument, str)}


@pytest.mark.parametrize("name", OBJECTS)
def test_a_round_trip(name, tmp_path):
    save(OBJECTS[name], str(tmp_path / "object.sobj"))
    loaded = load(str(tmp_path / "object.sobj"))
    assert contents(loaded) == contents(OBJECTS[name]) and loaded == OBJECTS[name]


@pytest.mark.parametrize("path", saved_objects.PICKLES, ids=lambda path: path.name)
def test_stored_files_open(path):
    stored = saved_objects.stored(path)
    assert stored
    for name, value in stored.items():
        if name == "summary":  # it holds text, in the printed forms of its own release
            assert value["rows"] == OBJECTS[name]["rows"] and "1/(1 - 2*x)" in value["row sums"]
        elif name == "proof":  # so does this
            assert value.holds is True and "(1/(1 - x), x/(1 - x))" in repr(value)
        elif name == "checked proof":
            assert check_certificate(value.certificate()).statement == value.statement
        else:
            assert contents(value) == contents(OBJECTS[name]), name


def test_the_stored_files_cover_every_kind():
    found = set().union(*(strings(path.read_bytes()) for path in saved_objects.PICKLES))
    assert not {*BUILDERS, *Recipe.kinds} - found


def test_pickles_name_nothing_internal():
    names = {name for name in strings(pickle.dumps(OBJECTS, 2)) if "sage_riordan" in name}
    assert names == {"sage_riordan restore"}


def test_caches_are_not_saved():
    T = ~G.from_classical(catalan(), x * x.exp())
    before = len(pickle.dumps(T))
    T.rows(60), T.d()[:100], T[50, 3], T.A_sequence()
    assert len(pickle.dumps(T)) == before


def test_a_deep_recipe():
    s = x
    for _ in range(2000):
        s = s.exp() - 1
    assert pickle.loads(pickle.dumps(s))[:3] == [0, 1, 1000]


def test_a_function_pickles_only_if_it_does():
    with pytest.raises((pickle.PicklingError, AttributeError)):
        pickle.dumps(S.from_coefficients(lambda n: n))


def test_truncated_series_stay_unproved():
    s = OBJECTS["truncated"]
    assert pickle.loads(pickle.dumps(s)).equals(s) is Unknown


def test_a_process_pool():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(RiordanArray.inverse, [G.pascal()]) == [G(1, 1 + x)]


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="upgrade"):
        restore(FORMAT_VERSION + 1, "RiordanGroup")
