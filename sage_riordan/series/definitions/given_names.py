"""The language of a text whose names are given beside it, by ``where=``."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...base.fields.domain import Domain
from ...text.reading.series_reader import Reader, usual_variable
from ...text.syntax.building import letters
from ...text.syntax.from_objects import is_symbolic
from ...text.syntax.sum_parser import formula_tree, parse_formula
from ...text.syntax.vocabulary import Vocabulary
from ...text.terms.language import Language

#: The series, arrays and formulas that a text names.
Where = Mapping[str, Any]


def language_with(domain: Domain, where: Where) -> Language:
    """Return the language with the definitions of ``where=``: series, arrays, and formulas."""
    series, formulas = {}, {}
    for key, value in where.items():
        head = parse_formula(str(key), Vocabulary(of_terms=True))
        arguments = letters(*head.parts) if head.kind == "indexed" else []
        name = head.value if head.kind == "indexed" else str(key)
        is_text = isinstance(value, str) or is_symbolic(value)
        own = letters(formula_tree(value, Vocabulary(of_terms=True))) if is_text else []
        if is_text and not usual_variable(arguments or own):
            formulas[name] = arguments or [letter for letter in "nk" if letter in own], value
        elif not hasattr(value, "_subject") or value._subject().arity == 1:
            series[key] = value._subject().ready if hasattr(value, "_subject") else value
    language = Language(domain, Reader(domain.field, "x", series))
    for name, (arguments, value) in formulas.items():
        language.define_terms(name, arguments, formula_tree(value, language.vocabulary()))
    for key, value in where.items():
        if hasattr(value, "_subject"):
            subject = value._subject()
            language.meanings[str(key).partition("(")[0], subject.arity] = subject.meaning(domain)
    return language
