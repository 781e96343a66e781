import random

import numpy as np
import pytest

from conversion.lexicon.classes import Role
from conversion.ranking.context import context_of
from conversion.ranking.dependencies import Relation, dependencies, kind_of
from conversion.ranking.hashing import VALUE_BITS, look_up
from conversion.ranking.models import open_models
from conversion.ranking.ngrams import NGrams
from tools.models import ngrams
from tools.models.hashing import build_table
from tools.sets import edit_distance

ROLES = {"n": Role.NOUN, "v": Role.VERB, "p": Role.PARTICLE, "a": Role.AUXILIARY}


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("彼n がp 本n をp 読むv", {("彼", "GA", "読む"), ("本", "WO", "読む")}),
        ("東京n へp もp 行くv", {("東京", "NI", "行く")}),
        ("本n がp 彼n にp 読まv れるa", {("本", "WO", "読ま"), ("彼", "GA", "読ま")}),
        ("母n がp 子n にp 読まv せるa", {("子", "GA", "読ま")}),
        ("読んv だa 本n", {("本", "CLAUSE", "読ん")}),
        ("国n のp 主権n", {("国", "OF", "主権")}),
        ("情報n 処理n はp 進むv", {("情報", "COMPOUND", "処理"), ("処理", "TOPIC", "進む")}),
        ("専制n やp 隷従n", {("専制", "PARALLEL", "隷従")}),
        ("本n をp 検索n するv", {("本", "WO", "検索")}),
    ],
)
def test_dependencies_follow_the_papers_rules(sentence, expected):
    words = [word[:-1] for word in sentence.split()]
    kinds = np.array([kind_of(word[:-1], ROLES[word[-1]]) for word in sentence.split()])
    assert {(words[d], Relation(r).name, words[h]) for d, h, r in zip(*dependencies(kinds), strict=True)} == expected


def test_a_table_returns_what_was_put_in_and_little_else():
    rng = np.random.default_rng(0)
    keys, others = rng.integers(0, 1 << 64, (2, 20_000), np.uint64)
    values = rng.integers(0, 1 << VALUE_BITS, len(keys))
    table = build_table(keys, values)
    assert (look_up(table, keys) == values).all()
    assert (look_up(table, others) < 1 << VALUE_BITS).mean() < 0.003


def test_the_ngram_model_is_a_distribution(tmp_path):
    rng = np.random.default_rng(0)
    sentences = [[1, 2, 3, 0], [1, 2, 4, 0], [2, 3, 5, 0], *([*rng.integers(1, 6, 3), 0] for _ in range(20))]
    ngrams.build(np.concatenate([sentences[n] for n in rng.zipf(1.3, 400) % 23]), 6, (1, 2), tmp_path / "model")
    model = NGrams(tmp_path / "model")

    def probability(*items):
        return np.exp(-model.costs(np.array([0, *items, 0]))[0][1:].sum())

    short = [items for size in range(5) for items in np.ndindex(*[5] * size)]
    assert 0.93 < sum(probability(*(item + 1 for item in items)) for items in short) < 1.07
    assert probability(1, 2, 4) > 20 * probability(4, 2, 1)


def test_the_recurrent_model_scores_a_branch_as_it_would_the_whole():
    models = open_models()
    tokens = np.array([0, *context_of(models, "私は昨日その本を読んだ").tokens])
    states, scores = models.recurrent.run(tokens)
    branches = models.recurrent.branch(states[[4, 1]], np.concatenate([tokens[5:7], tokens[2:6]]), np.array([2, 4]))
    assert branches == pytest.approx([*scores[5:7], *scores[2:6]], abs=1e-3)


def test_edit_distance_agrees_with_its_definition():
    def slow(a, b):
        return (
            min(slow(a[1:], b[1:]) + (a[0] != b[0]), slow(a[1:], b) + 1, slow(a, b[1:]) + 1) if a and b else len(a + b)
        )

    rng = random.Random(0)
    for _ in range(200):
        a, b = ("".join(rng.choices("あいう", k=rng.randint(0, 5))) for _ in range(2))
        assert edit_distance(a, b) == slow(a, b)
