from sage.rings.rational_field import QQ

from ..base.fields.domains import domain_of
from ..series.claims.findings import Subject


def with_subject(claim):
    return Subject(domain_of(QQ)), claim
