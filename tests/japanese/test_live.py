"""Live conversion."""

import gc
import random
import signal
import weakref

import pytest

from conversion.composing import live
from conversion.composing.states import Composing
from conversion.converter import Converter
from conversion.types import ConversionError
from keymaps.keys import parse_typed
from tests.files.test_recovery import journals, kill, start
from tests.japanese.writer import Writer
from tests.support.keys import encode_key
from tests.support.terminal import Terminal
from userdata.settings_file import settings_path

KEYS, TEXT = "ashitahatoshokandebenkyoushimasu.", "明日は図書館で勉強します。"


class LiveWriter(Writer):
    def __init__(self, text="", keymap="emacs", **options):
        super().__init__(text, keymap, live_conversion=True, **options)

    def tap(self, keys):
        """Type with time between the keys, but no rest."""
        for key in parse_typed(keys):
            self.send(encode_key(key)).advance(0.03)
        return self


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
def test_enter_commits_what_is_shown(keymap):
    writer = LiveWriter(keymap=keymap).tap("ashitahatoshokand")
    assert (writer.shown, writer.written) == ("明日は図書館d", "")
    assert writer.tap("ebenkyoushimasu.").shown == TEXT
    assert (writer.type("<Enter>").written, writer.shown) == (TEXT, "")


def test_keys_that_come_faster_than_conversion_are_converted_too():
    assert LiveWriter().type(KEYS + "<Enter>").written == TEXT


def test_it_is_off_until_it_is_toggled():
    writer = Writer().type("toshokann").advance(1)
    assert writer.shown == "としょかん"
    assert writer.type("<C-]>v").message == "Live conversion is on"
    assert writer.type("toshokann").advance(1).shown == "図書館"
    assert writer.type("<C-]>vtoshokann").advance(1).shown == "としょかん"
    assert writer.written == "としょかん図書館"


def test_pending_keys_are_converted_once_the_writer_rests():
    writer = LiveWriter().tap("toshokan")
    assert writer.shown.endswith("n")
    assert writer.advance(1).shown == "図書館"
    assert writer.tap("nik").advance(1).shown.endswith("k")  # it may yet spell kana, so it is no slip


def test_space_opens_the_candidates_of_the_last_bunsetsu():
    writer = LiveWriter().tap("ashitanokouenn")
    shown = writer.shown
    assert writer.type(" ").shown == shown
    assert writer.rows[0] == writer.current == shown.removeprefix("明日の")
    assert writer.choose("後援").type("<Enter>").written == "明日の後援"
    assert writer.type("<Enter>").tap("ashitanokouenn").shown == "明日の後援"


def test_the_keys_for_mending_act_on_what_is_shown():
    writer = LiveWriter().tap(KEYS)
    assert writer.type("<Left>").current == "図書館で"
    assert writer.type("<F7><Enter>").written == "明日はトショカンデ勉強します。"
    assert LiveWriter().tap("kokodehakimonowo<Left><C-a>").cut_after("ここでは").cut.startswith("ここでは|")
    assert LiveWriter().tap("toshokann<F7>").shown == "トショカン"


@pytest.mark.parametrize(("home", "end"), [("<C-a>", "<C-e>"), ("<Home>", "<End>")])
def test_home_and_end_move_in_the_reading(home, end):
    writer = LiveWriter().tap(f"hagenki{home}neko{end}")
    assert writer.shown == "猫は元気"
    assert writer.tap(f"{end}desu<Enter>").written == "猫は元気です"


def test_escape_returns_to_the_kana_which_can_be_edited():
    writer = LiveWriter().tap("toshokannde<Esc>")
    assert writer.shown == "としょかんで"
    assert writer.tap("<C-a>ano").shown == "あのとしょかんで"
    assert writer.tap("<C-e>ha").shown == "あの図書館では"
    assert writer.tap("<C-g><Enter>").written == "あのとしょかんでは"
    assert writer.tap("kouenn<C-g><C-g>").shown == ""


def test_backspace_goes_back_through_what_was_shown():
    writer, shown = LiveWriter(), []
    for kana in "あしたはとしよかんでほんをよむ":
        shown.append(writer.shown)
        writer.tap(kana)
    while shown:
        assert writer.type("<Backspace>").shown == shown.pop()


def test_slips_and_latin_words():
    writer = LiveWriter().tap("arigatougozaimsu.")
    assert writer.shown == "ありがとうございます。"
    assert writer.frame().styled("preedit.mended")
    assert LiveWriter().tap("redisnisetsuzokusuru").shown == "redisに接続する"
    assert LiveWriter().tap("Windows 11wotsukau<Enter>").written == "Windows 11を使う"


def test_a_key_converts_only_the_end_of_a_long_reading(monkeypatch):
    writer, sizes, analyse = LiveWriter().tap(KEYS * 3), [], Converter.analyse

    def counting(self, reading, *more, **options):
        sizes.append(len(reading))
        return analyse(self, reading, *more, **options)

    monkeypatch.setattr(Converter, "analyse", counting)
    assert writer.tap(KEYS * 2).shown == TEXT * 5
    assert 0 < max(sizes) < 3 * len("あしたはとしょかんでべんきょうします。")


def test_a_waiting_key_goes_first():
    writer = LiveWriter()
    writer.editor.waiting_key = lambda: "a"
    assert writer.tap("toshokann").shown == "としょかん"
    assert "図書館" in writer.tap("debenkyou").shown  # but it does not fall far behind


@pytest.mark.parametrize("leave", ["<C-x>2", "<C-s>", "<M-x>", "<C-\\>", "<C-x><C-f>"])
def test_whatever_leaves_the_reading_commits_it(leave):
    assert LiveWriter().tap("toshokannde" + leave).written == "図書館で"


def test_in_a_prompt():
    writer = LiveWriter("あの図書館で", "vim").type("<Esc>0/").tap("toshokann<Enter><Enter>")
    assert (writer.cursor, writer.written) == ((0, 2), "あの図書館で")


def test_what_is_shown_is_committed_if_conversion_fails(monkeypatch):
    def fail(*_, **__):
        raise ConversionError("the lexicon is missing")

    writer = LiveWriter().tap("toshokannde")
    monkeypatch.setattr(Converter, "analyse", fail)
    assert writer.tap("honn<Enter>").written == "図書館でほん"
    assert "the lexicon is missing" in writer.message


@pytest.mark.parametrize("seed", range(6))
def test_nothing_typed_is_lost_and_the_commit_is_what_was_shown(seed, monkeypatch):
    monkeypatch.setattr(live, "_REMEMBERED", 3)
    rng, writer, plain = random.Random(seed), LiveWriter(correct_slips=False), Writer()
    parts = ["kyouha", "ii", "tenki", "desu.", "n", "ky", "Lua", "3", "<M-1>", "<Backspace>", "<Backspace>" * 4]
    keys = "watashihakinoutomodachito" + "".join(rng.choice(parts) for _ in range(14)) + "wo"
    keys += rng.choice(["", "n", "k"])
    shown = writer.tap(keys).advance(1).shown
    assert writer.state.reading == plain.type(keys).state.reading
    assert isinstance(writer.state, Composing)
    assert writer.type("<Left>").state.typed.text == plain.type("<C-e>").state.reading.text
    assert "".join(each.reading for each in writer.state.bunsetsu) == writer.state.reading.text
    assert writer.type("<Enter>").written == shown


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("toshokannde", "本と図書館で"),
        ("toshokannde<Enter>manabu", "本と図書館で学ぶ"),
        ("toshokannde<Enter><C-a>ano<Backspace>", "あ本と図書館で"),
        ("toshokannde<F7>", "本とトショカンデ"),
        ("toshokannde<C-x><C-s>manabu", "本と図書館で学ぶ"),
    ],
)
def test_the_journal_has_what_is_shown(tmp_path, keys, text):
    (file := tmp_path / "a.txt").write_text("本と")
    kill(LiveWriter(path=file).tap(keys))
    assert start(file, recover=True).text == text


def test_a_dropped_reading_leaves_no_journal(tmp_path):
    writer = LiveWriter(path=tmp_path / "a.txt").tap("toshokannde")
    assert journals()
    writer.tap("<C-g><C-g>")
    assert not journals()


@pytest.mark.parametrize("end", ["kill", "hang_up"])
def test_the_real_program_converts_and_loses_nothing(tmp_path, end):
    settings_path().parent.mkdir(parents=True)
    settings_path().write_text("live_conversion = true\nstart_in_japanese = true\n")
    with Terminal(file := tmp_path / "a.txt") as terminal:
        terminal.wait_for("a.txt")
        terminal.type(KEYS)
        terminal.wait_for(TEXT)
        terminal.hang_up() if end == "hang_up" else terminal.process.send_signal(signal.SIGKILL)
        terminal.wait_exit()
    assert start(file, recover=True).text.strip() == TEXT


@pytest.mark.parametrize("live", [False, True])
def test_a_finished_composition_is_freed_without_the_garbage_collector(live):
    writer = Writer(live_conversion=live).type("ashitahahare ")
    composer = weakref.ref(writer.layer.session.composition.composer)
    gc.disable()
    try:
        writer.type("<CR>kyouhaame <CR>").advance(3).settle()
        assert composer() is None
    finally:
        gc.enable()
