"""Certificates that releases wrote stay valid. In each folder, expected.txt has the words for them."""

import json
from pathlib import Path

import pytest

from symsos.verifier import verify

FOLDERS = {version: Path(__file__).parent / f"version-{version}" for version in (1, 2)}
EXPECTED = {
    (version, name): words
    for version, folder in FOLDERS.items()
    for name, words in (line.split(": valid: ") for line in (folder / "expected.txt").read_text().splitlines())
}


def test_every_certificate_has_its_words():
    assert {(version, path.name) for version, folder in FOLDERS.items() for path in folder.glob("*.json")} == set(
        EXPECTED
    )


@pytest.mark.parametrize(("version", "name"), EXPECTED)
def test_a_released_certificate_verifies_with_the_same_words(version, name):
    text, words = (FOLDERS[version] / name).read_text(), EXPECTED[version, name]
    status = words.partition(":")[0]
    assert json.loads(text)["version"] == version
    assert verify(text, status) == words
    assert verify(json.dumps(json.loads(text) | {"version": 2}), status) == words
