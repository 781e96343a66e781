"""Slips, Latin words and names among Japanese."""

import random
import threading

import pytest

from conversion.composing.composer import Composer
from conversion.composing.source import Source
from conversion.composing.states import Converting
from conversion.converter import Converter
from conversion.learning.learner import Learner
from conversion.rewriters.style import Style
from conversion.script.romaji import default_table
from tests.japanese.writer import Writer


def composer(keys="", context=""):
    made = Composer(Source(Converter, Learner(), Style(), context), default_table())
    for key in keys:
        made.type(key)
    return made


def read(keys, context=""):
    made = composer(keys, context)
    made.convert()
    return made.state.reading.text


def choose(writer, text):
    """By the whole line, since a candidate may replace bunsetsu before the current one."""
    for _ in range(300):
        if writer.type(" ").shown == text:
            return writer
    raise AssertionError(f"{text} is not among {writer.candidates}")


def far_below(writer):
    """Commit, and go where the text is no longer context. Deleting it would take back what it taught."""
    return writer.type("<CR>").paste("\n" * 2100)


def marked(writer):
    return [text for style, text in writer.layer.preedit().fragments if "preedit.mended" in style]


@pytest.mark.parametrize(
    ("keys", "reading"),
    [
        ("konnichiha", "こんにちは"),
        ("zannendesu", "ざんねんです"),
        ("goannaishimasu", "ごあんないします"),
        ("kinyoubinihonyakusuru", "きんようびにほんやくする"),
        ("semmonka", "せんもんか"),
        ("arigatougozaimsu.", "ありがとうございます。"),  # dropped
        ("yoroshikuonegaisimsau", "よろしくおねがいします"),  # swapped
        ("yorosikuonegaishimasy", "よろしくおねがいします"),  # a neighbour
        ("toshokandebenkyoushimaasu", "としょかんでべんきょうします"),  # doubled
        ("shiryouwookurimashitanodegokakuninkudadai", "しりょうをおくりましたのでごかくにんください"),  # good kana
    ],
)
def test_a_slip_is_mended(keys, reading):
    assert read(keys) == reading


@pytest.mark.parametrize(
    "keys",
    [
        "tanakasannnikiku",
        "kinyuusuru",
        "rennaishousetsu",
        "teshigawarasan",
        "make",
        "date",
        "sokomadeiku",
        "soudesu.gohanwotaberu",
        "toukyouzloosaka",
        "5kgnokome",
        "omoshiroiwww",
        "omoshiroiw",
        "{1}kanji{2}",
    ],
)
def test_keys_that_were_typed_rightly_stay(keys):
    assert read(keys) == "".join(cell.char for cell in composer(keys).typed_cells())


@pytest.mark.parametrize(
    ("keys", "reading"),
    [
        ("kubernetes", "kubernetes"),
        ("macOS", "macOS"),
        ("redisnisetsuzokusuru", "redisにせつぞくする"),
        ("Vitetonpmde", "Viteとnpmで"),
        ("Luasukuriputo", "Luaすくりぷと"),
        ("kotlinnohon", "kotlinのほん"),
        ("iPhonewokau", "iPhoneをかう"),
        ("useStatewotsukau", "useStateをつかう"),
        ("kubectldekakuninsuru", "kubectlでかくにんする"),
        ("docker-composewotsukau", "docker-composeをつかう"),
        ("IPadoresuwoshiraberu", "IPあどれすをしらべる"),
        ("setup.py", "setup.py"),
        ("korehaconfig.jsondesu.", "これはconfig.jsonです。"),
        ("shiryou.pdfwookuru", "shiryou.pdfをおくる"),
        ("soudesu.pdfwookuru", "そうです。pdfをおくる"),
        (".gitignorenikaku", ".gitignoreにかく"),
        ("~/.bashrcwohiraku", "~/.bashrcをひらく"),
        ("user_namewokaeru", "user_nameをかえる"),
        ("kuwashikuhahttps://example.com/docs?page=2womiru", "くわしくはhttps://example.com/docs?page=2をみる"),
        ("www.example.co.jpdesu", "www.example.co.jpです"),
        ("me-ruhatanaka@example.comdesu.", "めーるはtanaka@example.comです。"),
        ("v1.2.3wodasu", "v1.2.3をだす"),
        ("1.0.0-beta.2wodasu", "1.0.0-beta.2をだす"),
    ],
)
def test_latin_words_and_names_stay_as_typed(keys, reading):
    assert read(keys) == reading


@pytest.mark.parametrize(("keys", "kana"), [("", ""), ("atesakiha", "あてさきは"), ("tantouno", "たんとうの")])
@pytest.mark.parametrize("name", ["yamada@a.jp", "hayashi@a.jp", "morita@a.jp", "kato@a.jp", "houkoku.docx", "test.py"])
def test_a_name_that_is_good_romaji_is_not_cut_in_two(keys, kana, name):
    assert read(keys + name + "desu") == kana + name + "です"


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("500mijou", "500m以上"),
        ("shiowo5gikanisuru", "塩を5g以下にする"),
        ("jisoku60km/hde", "時速60km/hで"),
        ("20dBijou", "20dB以上"),
        ("5mainokami", "5枚の紙"),
        ("3ninnde", "3人で"),
        ("10gousitu", "10号室"),
        ("pchiha", "p値は"),
        ("tchiha", "t値は"),
        ("(n=30)de", "（n＝30）で"),
        ("p<0.05", "p＜0.05"),
        ("zu1(b)ni", "図1（b）に"),
        ("ndesu", "んです"),
        ("ndakedo", "んだけど"),
        ("tkentei", "t検定"),
        ("yjikutozjiku", "y軸とz軸"),
        ("njigennno", "n次元の"),
        ("ibanmeno", "i番目の"),
        ("xnoatai", "xの値"),
        ("Agatanohito", "A型の人"),
        ("Hwomotomeru", "Hを求める"),
        ("konoEwo", "このEを"),
        ("Ono", "Ono"),
        ("haba300pxno", "幅300pxの"),
        ("MatchItpakke-jiwo", "MatchItパッケージを"),
        ("kkeisannsuru", "計算する"),
    ],
)
def test_units_and_single_letters_compete_with_kana(keys, text):
    assert Writer().type(keys + " ").shown == text


def test_a_letter_that_the_document_uses_is_likelier():
    assert read("tsuginimwokaeru", "質量 m を考える。") == "つぎにmをかえる"
    assert read("tsuginimwokaeru") == "つぎにめをかえる"


@pytest.mark.parametrize(
    ("before", "keys", "text"),
    [
        ("", "(ika,DRT)ha,", "（以下、DRT）は、"),
        ("", "DRT(demando)ha", "DRT（デマンド）は"),
        ("", "(Python)to[Ruby]ha", "（Python）と「Ruby」は"),
        ("", "DRT,soshite,", "DRT、そして、"),
        ("", "print()wo", "print()を"),
        ("", "Array()wo", "Array()を"),
        ("", "f(x)ha", "f(x)は"),
        ("", "O(n)de", "O(n)で"),
        ("方式(", "demando)ha", "デマンド)は"),
        ("方式(", "(ika)ha)", "（以下）は)"),
        ("(1)の（", "demando)ha", "デマンド）は"),
        ("『", "kokoro]wo", "こころ』を"),
        ("方式(\n", ")", "）"),
    ],
)
def test_a_latin_word_ends_at_a_bracket_and_brackets_pair(before, keys, text):
    assert Writer(before).type(keys + " ").shown == text


@pytest.mark.parametrize(("keys", "word", "english"), [("kisha", "帰社", "kisは"), ("hende", "辺で", "henで")])
def test_english_comes_after_the_real_words_of_a_list(keys, word, english):
    listed = Writer().type(keys + "  ").candidates
    kana = default_table().to_kana(keys, final=True)[0]
    assert listed.index(english) > max(listed.index(word), listed.index(kana))


@pytest.mark.parametrize(
    ("before", "keys", "text"),
    [
        ("", "39ki-", "39キー"),
        ("Androidの", "noraapuri", "野良アプリ"),
        ("", "2bokkusu", "2ボックス"),
        ("", "musenran", "無線LAN"),
        ("", "si-dhi-wo", "CDを"),
    ],
)
def test_the_lexicons_english_displaces_no_real_word(before, keys, text):
    assert Writer(before).type(keys + " ").shown == text


def test_the_lexicons_english_can_be_chosen_and_is_remembered():
    writer = choose(Writer().type("ki-wo "), "Keyを")
    assert far_below(writer).type("ki-wo ").shown == "Keyを"


@pytest.mark.parametrize(
    ("keys", "text"), [("U+9AD9", "髙"), ("u+9ad9", "髙"), ("U+20BB7", "𠮷"), ("U+9AD9de", "髙で"), ("U+30FB", "・")]
)
def test_a_code_point_offers_its_character(keys, text):
    assert Writer().type(keys + "  <CR>").written == text


@pytest.mark.parametrize("keys", ["U+001B", "U+D800", "U+202E", "U+2028", "U+FFFF", "U+110000"])
def test_a_code_point_that_is_no_text_offers_nothing(keys):
    assert all(each.isprintable() for each in Writer().type(keys + "  ").candidates)


def test_the_documents_words_count():
    assert read("zorbixwotsukau", "zorbix は便利だ。") == "zorbixをつかう"
    assert read("tanakasanni", "tanaka@example.com\n") == "たなかさんに"
    assert read("arigatoigozaimasu") == "ありがとうございます"
    assert read("arigatoigozaimasu", "アリガトイという町がある。") == "ありがといございます"


def test_only_the_bunsetsu_of_a_slip_is_marked():
    assert marked(Writer().type("redishazannendesu ")) == ["残念です"]
    assert marked(Writer().type("zannnendesu ")) == []


def test_going_back_gives_what_was_typed():
    writer = Writer().type("arigatougozaimsu <C-g>")
    assert writer.shown == "ありがとうございmす"
    assert writer.type("<CR>").text == "ありがとうございmす"


def test_what_was_typed_is_in_the_list_and_choosing_it_is_remembered():
    writer = Writer().type("zannendesu ")
    assert marked(choose(writer, "ザンエンデス")) == []
    assert far_below(writer).type("zannendesu ").shown == "ザンエンデス"
    assert writer.type("<C-d><C-g> ").shown == "残念です"
    assert writer.type("<CR>zannnendesu ").shown == "残念です"


def test_a_mended_bunsetsu_has_its_homophones():
    assert {"今夜", "紺屋"} <= set(Writer().type("konyaha<BS>  ").candidates)


@pytest.mark.parametrize(("key", "text"), [("<F7>", "ザンエン"), ("<F10>", "zannen")])
def test_one_script_spells_what_was_typed_and_does_not_teach_the_mended_word(key, text):
    writer = Writer().type(f"zannen {key}<CR>")
    assert writer.text == text
    assert writer.type("zannnen ").shown == "残念"


@pytest.mark.parametrize(("keys", "text"), [("make", "make"), ("datewo", "dateを"), ("iku.go", "iku.go")])
def test_english_that_is_good_romaji_is_in_the_list_and_is_remembered(keys, text):
    writer = choose(Writer().type(keys + " "), text)
    assert far_below(writer).type(keys + " ").shown == text


def test_slips_can_be_turned_off_and_latin_words_still_stay():
    assert Writer(correct_slips=False).type("gozaimsu ").state.reading.text == "ございmす"
    assert Writer(correct_slips=False).type("zannendesu ").state.reading.text == "ざんえんです"
    assert Writer(correct_slips=False).type("redisnisetsuzoku ").shown == "redisに接続"


def test_slips_follow_the_romaji_table(tmp_path):
    path = tmp_path / "romaji.tsv"
    rules = (rule for rule in default_table().rules.values() if not rule.keys.startswith(("g", "q")))
    path.write_text("".join("\t".join(rule) + "\n" for rule in rules) + "qa\tが\nqo\tご\n")
    assert Writer(romaji_table=str(path)).type("ariwatouqozaimasu ").shown == "ありがとうございます"


def test_a_word_takes_the_writers_width_and_a_file_name_does_not():
    assert Writer(latin_width="full").type("redisde ").shown == "ｒｅｄｉｓで"
    assert Writer(latin_width="full").type("setup.pyde ").shown == "setup.pyで"


def test_a_word_that_the_writer_ended_is_left_alone():
    assert Writer().type("IPadoresu<C-q> ").shown == "IPadoresu"


@pytest.mark.parametrize(("keys", "text"), [("souka...", "そうか……"), ("....", "……"), ("--", "――"), ("mate---", "――")])
def test_runs_of_marks(keys, text):
    assert any(each.endswith(text) for each in Writer().type(keys + " <End> ").candidates)


WORDS = "kyouha konnichiha gozaimsu redis no wo ni , . setup.py macOS Vite npm n nn 3.14 tsukau kkau - a@b.jp x zl www"


def test_working_key_by_key_gives_the_same_reading():
    rng = random.Random(0)
    for _ in range(6):
        made = composer()
        for key in "".join(rng.choices(WORDS.split(), k=12)):
            made.delete_backward() if rng.random() < 0.05 else made.type(key)
            made.mender.mend(made.typed_cells(), growing=True)
        cells = made.typed_cells()
        assert made.mender.mend(cells) == composer().mender.mend(cells)


def test_no_way_through_the_lists_loses_what_was_typed():
    rng = random.Random(1)
    for _ in range(25):
        made = composer("".join(rng.choices(WORDS.split(), k=rng.randint(1, 5))))
        typed = made.typed_cells()
        made.convert()
        for _ in range(5):
            rng.choice((made.step_candidate, made.step_candidate, made.move_focus, made.resize))(rng.choice((-1, 1, 3)))
            assert isinstance(state := made.state, Converting)
            assert "".join(each.reading for each in state.bunsetsu) == state.reading.text
            assert all(each.text for each in made.commit().bunsetsu)
        made.return_to_reading()
        assert made.typed_cells() == typed


def test_a_conversion_may_wait_for_another_threads_as_the_first_does_for_the_warm_up():
    finished = []

    def after_the_other_thread(learner):
        other = threading.Thread(target=lambda: finished.append(read("hon")), daemon=True)
        other.start()
        other.join(30)
        assert finished == ["ほん"]
        return Converter(learner)

    made = Composer(Source(after_the_other_thread, Learner(), Style()), default_table())
    made.take_up_romaji("kyou")
    made.convert()
    assert made.commit().text == "今日"
