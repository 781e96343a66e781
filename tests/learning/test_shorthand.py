"""Hasui's similarity, thresholds and look-up, and how terms come and go."""

import random
from collections import Counter

import pytest

from conversion.learning.extraction import Found
from conversion.learning.learner import Learner
from conversion.learning.memory import Memory
from conversion.learning.records import Commit
from conversion.learning.thresholds import DEFAULT_THRESHOLD, similarity
from conversion.types import Bunsetsu

NLP = "しぜんげんごしょり", "自然言語処理"


def write(learner, reading, text):
    return learner.learn(Commit((Bunsetsu(reading, text),)))


def knowing(*terms, limit=3000):
    learner = Learner(Memory(limit))
    for term in terms:
        write(learner, *term)
    return learner


def offered(learner, reading):
    return [each.text for each in learner.suggest(reading) if not each.under_threshold]


def take(learner, typed, text=NLP[1]):
    suggestion = next(each for each in learner.suggest(typed) if each.text == text)
    return learner.learn(Commit((suggestion.bunsetsu,), shorthand=suggestion))


def entry(learner, text=NLP[1]):
    (term,) = learner.memory.terms_by_text.under(text)
    return term


def texts(learner):
    return {term.text for term in learner.memory.terms}


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("しぜんげんしょ", 14 / 16),
        ("しげんしょ", 10 / 14),
        ("しししか", 2 / 13),
        ("げんごしょり", 0),
        ("", 0),
        (NLP[0], 1),
    ],
)
def test_similarity(typed, value):
    assert similarity(typed, NLP[0]) == pytest.approx(value)


def test_similarity_agrees_with_its_definition():
    rng = random.Random(0)
    for _ in range(500):
        a, b = ("あ" + "".join(rng.choices("あいうえ", k=rng.randrange(9))) for _ in range(2))
        shared, only = (Counter(a) & Counter(b)).total(), (Counter(a) - Counter(b)).total()
        assert similarity(a, b) == pytest.approx((2 * shared - only) / (len(a) + len(b)))


@pytest.mark.parametrize(
    ("typed", "term"),
    [
        ("しげし", NLP),
        ("しぜんげんごしより", NLP),
        ("しぜんげごんしょり", NLP),
        ("かかへふぷ", ("かなかんじへんかんふろんとえんどぷろせっさ", "仮名漢字変換フロントエンドプロセッサ")),
        ("きほし", ("きかいほんやくしすてむ", "機械翻訳システム")),
        ("PyT", ("PyTorch", "PyTorch")),
        ("Ｐｔｃ", ("PyTorch", "PyTorch")),
    ],
)
def test_typical_shorthands_and_slips_reach_the_default_threshold(typed, term):
    assert offered(knowing(term), typed)[0] == term[1]


def test_order_ranks_ties():
    terms = [("かんきょうけいざい", "環境経済"), ("かんけいきょうざい", "関係教材")]
    for learner in (knowing(*terms), knowing(*reversed(terms))):
        assert offered(learner, "かきけ") == ["環境経済", "関係教材"]
        assert offered(learner, "かけき") == ["関係教材", "環境経済"]


def test_the_term_that_is_used_more_beats_a_shorter_one_that_fits_as_well():
    longer = "きかいほんやくき", "機械翻訳機"
    learner = knowing(longer, ("きかいほんやく", "機械翻訳"))
    assert offered(learner, "きかほん")[0] == "機械翻訳"
    for _ in range(3):
        write(learner, *longer)
    assert offered(learner, "きかほん")[0] == "機械翻訳機"


def test_a_shorthand_keeps_meaning_the_term_that_it_was_last_used_for():
    learner = knowing(NLP, ("しげんしょり", "資源処理"))
    assert offered(learner, "しげんしょ")[0] == "資源処理"
    take(learner, "しげんしょ")
    assert offered(learner, "しげんしょ")[0] == NLP[1]


def test_a_shorthand_converted_by_mistake_keeps_its_meaning():
    learner = knowing(NLP)
    take(learner, "しげんしょ")
    write(learner, "しげんしょ", "資源書")
    assert offered(learner, "しげんしょ") == [NLP[1], "資源書"]


@pytest.mark.parametrize(
    ("reading", "start", "particle"),
    [
        ("しげんしょの", 0, "の"),
        ("しげんしょでは、", 0, "では、"),
        ("きょうはしげんしょ", 4, ""),
        ("さいしんしげんしょを", 4, "を"),
    ],
)
def test_particles_and_longer_readings(reading, start, particle):
    learner = knowing(NLP, ("げんしょうがく", "現象学"), ("きょうしょくいん", "教職員"))
    first = learner.suggest(reading)[0]
    assert (first.start, first.typed, first.text) == (start, "しげんしょ", NLP[1] + particle)


def test_a_term_s_own_kana_is_not_taken_for_a_particle():
    assert offered(knowing(("じょうほうこうがく", "情報工学")), "じょうこうが") == ["情報工学"]


def test_an_ordinary_sentence_suggests_nothing():
    assert knowing(NLP).suggest("あしたはとしょかんでべんきょうします") == []


def test_the_threshold_is_the_lower_of_the_first_two_shorthands():
    learner = knowing(NLP)
    take(learner, NLP[0])
    take(learner, "しぜんげんしょ")
    take(learner, "しぜんげごんしょり")
    write(learner, *NLP)
    assert entry(learner).threshold is None
    take(learner, "しげんしょの", NLP[1] + "の")
    assert entry(learner).threshold == pytest.approx(10 / 14, abs=0.001)
    assert offered(learner, "しげんしょ") == [NLP[1]]
    assert entry(learner).uses == 6


def test_kana_under_a_term_s_threshold_count_against_it_but_tab_still_finds_it():
    learner = knowing(NLP)
    take(learner, "しぜんげんしょ")
    take(learner, "しぜんげんしょ")
    assert entry(learner).threshold == 0.875 > DEFAULT_THRESHOLD
    (found,), (before,) = learner.suggest("しげし"), learner.search("しげし").at_end()
    assert (found.text, found.under_threshold, found.is_doubtful) == (NLP[1], True, False)
    learner.reset_thresholds([entry(learner)])
    (after,) = learner.search("しげし").at_end()
    assert before.score < after.score and offered(learner, "しげし") == [NLP[1]]


@pytest.mark.parametrize("is_swapped", [False, True])
def test_loose_kana_go_to_the_term_that_the_writer_shortens_loosely(is_swapped):
    terms = [("じょうほうけんさく", "情報検索"), ("じょうほうけんこう", "情報健康")][:: -1 if is_swapped else 1]
    learner = knowing(*terms)
    (loose, loosely), (close, closely) = terms
    for _ in range(2):
        take(learner, "じょ" + loose[-2], loosely)
    for _ in range(2):  # which also makes it the latest
        take(learner, close[:-1], closely)
    assert learner.suggest("じょうけ")[0].text == loosely
    learner.reset_thresholds([entry(learner, loosely), entry(learner, closely)])
    assert learner.suggest("じょうけ")[0].text == closely


def test_every_shorthand_that_was_used_keeps_its_term_among_thousands():
    learner = knowing(NLP, limit=5000)
    for typed in (used := ("しげんしょ", "しぜんげ", "しげし")):
        take(learner, typed)
    for number in range(200):
        write(learner, f"しぜんげんしょう{number}", f"自然現象{number}")
    assert entry(learner).shorthands == used[::-1]
    for typed in used:
        assert [learner.suggest(typed + particle)[0].text for particle in ("", "を")] == [NLP[1], NLP[1] + "を"]


def test_a_shorthand_that_served_two_terms_means_the_later():
    learner = knowing(NLP, *[("しげんしょり", "資源処理")] * 5)
    for text in ("資源処理", NLP[1], "資源処理", NLP[1]):
        take(learner, "しげんしょ", text)
        assert offered(learner, "しげんしょ")[0] == text


def test_the_next_kana_of_a_term_is_no_particle_after_its_shorthand():
    learner = knowing(("せいかつかいぜんしきん", "生活改善資金"))
    take(learner, "せいかつ", "生活改善資金")
    assert offered(learner, "せいかつか")[0] == "生活改善資金"


def test_the_document_decides_between_rivals():
    learner = knowing(("せんけいだいすう", "線形代数"), ("せんたんだいがく", "先端大学"))
    for term in ("線形代数", "先端大学"):
        assert learner.suggest("せんだい", context=f"{term}の話をする。")[0].text == term


def test_the_few_terms_that_are_looked_at_among_thousands_hold_the_latest_and_the_most_used():
    learner = knowing(limit=5000)
    learner.register_found([Found("しけんもんだい", "試験問題", (), 40)])
    learner.register_found(Found(f"しけんもの{n}", f"試験物{n}", (), 1) for n in range(3000))
    write(learner, "しけんもくろく", "試験目録")
    assert set(offered(learner, "しけんも")[:2]) == {"試験問題", "試験目録"}
    assert len(list(learner.search("しけんも").at_end())) < 100


def test_the_least_recently_used_goes_and_an_undo_brings_it_back():
    learner = knowing(NLP, ("きかいほんやく", "機械翻訳"), NLP, limit=2)
    lesson = write(learner, "とうごかいせき", "統語解析")
    assert texts(learner) == {NLP[1], "統語解析"}
    learner.revert(lesson)
    assert texts(learner) == {NLP[1], "機械翻訳"}


def test_terms_found_in_a_document_leave_room_for_typed_ones():
    learner = knowing(*((f"ようご{n:02}", f"用語{n:02}") for n in range(9)), limit=9)
    typed = texts(learner)
    learner.register_found(Found(f"いちど{n}", f"一度{n}", (), 1) for n in range(20))
    assert texts(learner) == typed
    learner.register_found(Found(f"なんど{n}", f"何度{n}", (), n) for n in range(2, 20))
    assert texts(learner) - typed == {"何度17", "何度18", "何度19"}


def test_a_forgotten_term_returns_by_typing_but_not_by_reading():
    learner = knowing(NLP)
    assert learner.forget(learner.suggest("しげんしょの")[0].bunsetsu)
    assert not learner.forget(Bunsetsu(*NLP))
    learner.register_found([Found(*NLP, (), 5)])
    assert texts(learner) == set()
    write(learner, *NLP)
    assert texts(learner) == {NLP[1]}


def test_reverting_takes_back_all_of_a_commit():
    rng = random.Random(1)
    learner = knowing(limit=4)
    states, lessons = [], []
    for _ in range(200):
        states.append(dict(learner.memory.terms.entries))
        number = rng.randrange(7)
        if suggestions := learner.suggest(f"よご{number}")[: rng.randrange(2)]:
            lessons.append(take(learner, f"よご{number}", suggestions[0].text))
        else:
            lessons.append(write(learner, f"ようごの{number}", f"用語{number}"))
    for state, lesson in zip(reversed(states), reversed(lessons), strict=True):
        learner.revert(lesson)
        learner.revert(lesson)
        assert learner.memory.terms.entries == state
    assert learner.memory.take_unsaved() == {}


def test_reverting_an_earlier_commit_keeps_the_later_use():
    learner = Learner()
    first = write(learner, *NLP)
    write(learner, *NLP)
    learner.revert(first)
    assert entry(learner).uses == 1


def test_private_mode_suggests_but_does_not_learn():
    learner = knowing(NLP)
    learner.memory.take_unsaved()
    learner.private = True
    take(learner, "しげんしょ")
    write(learner, "きかいほんやく", "機械翻訳")
    learner.register_found([Found("とうごかいせき", "統語解析", (), 2)])
    assert learner.memory.take_unsaved() == {}
