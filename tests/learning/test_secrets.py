"""What looks like a key is never a term."""

import random
import string

import pytest

from conversion import Converter
from conversion.learning.extraction import extract, stretches
from conversion.learning.secrets import looks_like_key, without_keys

KEYS = [
    "Hunter2Xyzzy",
    "P@ssw0rd",
    "password123",
    "Ｈｕｎｔｅｒ２Ｘｙｚｚｙ",
    "ghp_abcdEFGhijKLmnOpqRsTuvWx",
    "550e8400-e29b-41d4-a716-446655440000",
    "ab1c-d2ef-3gh4-ij5k",
]
NAMES = ["UTF-8", "ResNet50", "word2vec", "MobileNetV2", "ISO27001", "Uint8Array", "XMLHttpRequest", "Llama-3.1-8B"]


@pytest.mark.parametrize("key", KEYS)
def test_a_key_is_cut_out_with_its_label_and_is_no_term(key):
    assert without_keys(f"鍵はTOKEN={key}です", "|") == "鍵は|です"
    assert list(stretches(f"これは{key}です")) == []
    if "@" not in key:  # where the lattice cuts it; a commit that holds a key teaches nothing at all
        assert list(extract(Converter().read(key))) == []


@pytest.mark.parametrize("name", NAMES)
def test_a_name_with_digits_is_not_a_key(name):
    assert not looks_like_key(f"{name}を使う")


@pytest.mark.parametrize(
    ("alphabet", "size"), [(string.hexdigits[:16], 32), (string.ascii_letters + string.digits, 20)]
)
def test_nearly_all_random_keys_are_seen(alphabet, size):
    rng = random.Random(0)
    assert sum(looks_like_key("".join(rng.choices(alphabet, k=size))) for _ in range(500)) >= 490
