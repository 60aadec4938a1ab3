"""Today's verifier beside tests/released_verifier.py, the unchanged file of the last release."""

import json
import random
from pathlib import Path

import pytest
import released_verifier
from mutations import JUNK, places, replaced

from symsos import verifier

STORED = sorted(Path(__file__).parent.glob("version-[12]/*.json"))
LONGEST_MUTATED = 3000  # characters; longer ones take most of the time, and use no other rules
MUTATIONS = 25  # of each


def verdict(module, document):
    """The status, or None for a refusal."""
    try:
        return module.verify(json.dumps(document)).partition(":")[0]
    except (module.Invalid, module.Unreadable):
        return None


def mutated(document, rng):
    """One part is replaced by junk or by another part."""
    parts = list(places(document))[1:]
    return replaced(document, rng.choice(parts)[0], rng.choice([rng.choice(JUNK), rng.choice(parts)[1]]))


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_both_give_one_verdict_on_a_stored_certificate_and_its_mutations(path):
    text, rng = path.read_text(), random.Random(path.name)
    document = json.loads(text)
    assert verdict(verifier, document) == verdict(released_verifier, document) == document["status"]
    for _ in range(MUTATIONS if len(text) <= LONGEST_MUTATED else 0):
        changed = mutated(document, rng)
        assert verdict(verifier, changed) == verdict(released_verifier, changed), changed
