"""Changes each part of valid certificates in turn. Whatever the verifier still accepts must still be true."""

import json
import random
from fractions import Fraction

import pytest
from mutations import JUNK, places, replaced
from support import MOTZKIN, ROOT, S3_QUARTIC, document_of

from symsos import lower_bound, prove
from symsos.verifier import Invalid, Unreadable, verify


def accepts(document):
    try:
        return bool(verify(json.dumps(document)))
    except (Invalid, Unreadable):
        return False


@pytest.fixture(scope="module", params=["orbits", "matrices", "field", "singular"])
def sharp(request):
    """A certificate whose bound is so near the minimum that any change of its proof must break the identity."""
    return document_of(
        {
            "orbits": lambda: lower_bound(S3_QUARTIC),
            "matrices": lambda: lower_bound(
                "(x^2 - x*y + y^2)^2 + x*y*(x - y)", symmetry="x->-y, y->x - y", gap="1e-6"
            ),
            "field": lambda: lower_bound("x^4 + x + y^2", exact=True),
            "singular": lambda: lower_bound("x^4 + y^4 + z^4 - 4*x*y*z"),
        }[request.param]()
    )


def test_a_higher_bound_is_rejected(sharp):
    for step in ("1", "1/10^5", "1/10^100"):
        assert not accepts(replaced(sharp, ("claim", "statement"), f"{sharp['claim']['statement']} + {step}"))


def test_each_changed_entry_and_basis_polynomial_is_rejected(sharp):
    rng = random.Random(0)
    texts = [(path, value) for path, value in places(sharp["proof"], ("proof",)) if isinstance(value, str)]
    assert len(texts) > 5
    for path, text in texts:
        nudge = Fraction(rng.choice([-1, 1]), 10 ** rng.randrange(1, 30))
        changed = f"({text})*(1 + ({nudge}))" if text != "0" else str(nudge)
        assert not accepts(replaced(sharp, path, changed)), path


@pytest.mark.parametrize("name", ["general-group-form", "invariants-secondary", "invariants-symmetric"])
def test_each_changed_entry_of_a_form_is_rejected(name):
    document = json.loads((ROOT / "tests" / "checker" / "version-1" / f"{name}.json").read_text())
    entries = [(path, value) for path, value in places(document) if "form" in path and isinstance(value, str)]
    assert entries
    assert accepts(document)
    for path, text in entries:
        for change in ("+ 1/10^30", "- 1/10^30", "+ 1"):
            assert not accepts(replaced(document, path, f"{text} {change}")), path


def test_each_changed_size_is_rejected(sharp):
    for path, value in places(sharp["proof"]["squares"], ("proof", "squares")):
        if isinstance(value, list):
            assert not accepts(replaced(sharp, path, value[:-1])), path
            assert not accepts(replaced(sharp, path, value + value[-1:])), path


def test_each_changed_generator_is_rejected():
    document = document_of(lower_bound(S3_QUARTIC))
    for k, images in enumerate(document["proof"]["symmetry"]):
        for changed in (["x", "y", "z"], ["-" + images[0], *images[1:]], [images[1], *images[1:]], images[:2]):
            assert not accepts(replaced(document, ("proof", "symmetry", k), changed))


def test_junk_never_proves_a_false_bound(sharp):
    false = replaced(sharp, ("claim", "statement"), sharp["claim"]["statement"] + " + 1/100")
    for path, _ in list(places(false))[1:]:
        assert not any(accepts(replaced(false, path, junk)) for junk in JUNK), path


@pytest.mark.parametrize(
    ("result", "true"),
    [
        (lambda: prove(MOTZKIN, level=0), "x^4*y^2 + x^2*y^4 + z^6 - 2*x^3*y^3 >= 0"),
        (lambda: prove("x*y + z"), "(x*y + z)^2 >= 0"),
        (lambda: lower_bound("x*y + z"), "(x*y + z)^2 - 5"),
    ],
)
def test_junk_never_refutes_a_sum_of_squares(result, true):
    document = replaced(document_of(result()), ("claim", "statement"), true)
    assert not accepts(document)
    for path, _ in places(document["proof"], ("proof",)):
        assert not any(accepts(replaced(document, path, junk)) for junk in JUNK), path
