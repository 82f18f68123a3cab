"""An entry is the same in each form in which it is served or saved."""

import json
import pickle

import pytest

from sage_riordan import generating_function, oeis_entry

from made_entries import internal

NAME, TERMS = "a(n) = (-2)^n, after Del\u00e9ham.", [1, -2, 4, -8, 16]
TEXT = internal(NAME, TERMS, ["G.f.: 1/(1+2*x)."], comments=["Nice."])
DATA = {"number": 999000, "data": "1,-2,4,-8,16", "name": NAME, "offset": "0,1", "keyword": "nonn", "formula": ["G.f.: 1/(1+2*x)."], "comment": ["Nice."]}  # fmt: skip
SERVED = (
    f"# Greetings from a server\n\nSearch: id:a999000\nShowing 1-1 of 1\n\n{TEXT}\n# A licence\n"
)


class SageSequence:
    def raw_entry(self):
        return TEXT


@pytest.mark.parametrize(
    "source",
    [
        SERVED,
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        "\ufeff" + TEXT,
        TEXT.replace("4,-8", "4,\n%T A999000 -8"),
        TEXT.replace("G.f.: ", "G.f.:\n  "),
        TEXT.replace("%S", "%S A999000 1,2,4,8,16\n%V"),
        DATA,
        json.dumps(DATA),
        json.dumps([DATA], indent=2),
        json.dumps({"greeting": "Hello", "results": [DATA]}),
        SageSequence(),
    ],
)
def test_the_forms_of_an_entry(source):
    entry = oeis_entry(source)
    assert (entry.id, entry.name, entry.offset, entry.terms) == ("A999000", NAME, 0, TERMS)
    assert entry == oeis_entry(TEXT) == pickle.loads(pickle.dumps(entry))


def test_sages_own_sequence():
    oeis = pytest.importorskip("sage.databases.oeis")
    sequence = oeis.OEISSequence("A999000")
    sequence._raw = TEXT  # so it asks no server
    assert (
        oeis_entry(sequence)
        == oeis_entry("A999000", library=lambda number: sequence)
        == oeis_entry(TEXT)
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("text", [SERVED, json.dumps([DATA], ensure_ascii=False, indent=1)])
def test_a_file_from_any_system(tmp_path, encoding, text):
    (path := tmp_path / "entry.txt").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert oeis_entry(path) == oeis_entry(str(path)) == oeis_entry(TEXT)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (TEXT.replace("-8", "-8x"), "one is '-8x'"),
        (TEXT[: TEXT.index("%O")], "one offset"),
        (TEXT + TEXT.replace("A999000", "A999001"), "several entries"),
        (json.dumps(DATA)[:-9], "broken JSON"),
        ('{"results": null}', "no entry"),
        ('{"name": "x"}', "no number"),
        ("Some words\nand more", "no entry"),
        ("A999000", "library="),
    ],
)
def test_what_is_no_entry(source, message):
    with pytest.raises(ValueError, match=message):
        oeis_entry(source)


@pytest.mark.parametrize("place", ["seq/A999/A999000.seq", "A999/A999000.seq", "A999000.seq"])
def test_a_folder_is_a_library(tmp_path, place):
    (path := tmp_path / place).parent.mkdir(parents=True, exist_ok=True)
    path.write_text(TEXT, "utf-8")
    assert oeis_entry("A999000", tmp_path) == oeis_entry(TEXT)
    assert generating_function("Partial sums of A999000", library=str(tmp_path))[:4] == [
        1,
        -1,
        3,
        -5,
    ]


def test_a_file_of_entries_is_a_library(tmp_path):
    (path := tmp_path / "many.seq").write_text(
        internal("a(n) = n.", number="A999001") + TEXT, "utf-8"
    )
    assert oeis_entry("A999000", path) == oeis_entry(TEXT)
    with pytest.raises(FileNotFoundError):
        oeis_entry("A999000", tmp_path / "missing")
