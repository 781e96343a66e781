import random

import pytest

from editor.core import registry
from keymaps.japanese import japanese_tables
from tests.japanese.writer import Writer
from tests.support.terminal import Terminal


def test_every_bound_command_exists():
    Writer()
    assert {name for table in japanese_tables("vim").values() for _, name in table.items()} <= set(
        registry.all_commands()
    )


def test_normal_mode_is_never_japanese_and_insert_mode_remembers():
    assert Writer("abc", "vim").type("<Esc>0xaka<CR>").written == "bかc"


def test_esc_drops_the_reading_before_it_leaves_insert_mode():
    writer = Writer("abc", "vim").type("ka<Esc>")
    assert writer.editor.accepts_text
    assert writer.type("<Esc>x").written == "ab"


def test_vim_toggles_with_c_caret_while_typing():
    assert Writer(keymap="vim").type("a<C-^>a<C-^>a<CR>").written == "あaあ"


@pytest.mark.parametrize(
    ("keymap", "record", "replay"),
    [("emacs", "<C-x>({}<C-x>)", "<C-x>e"), ("vim", "<Esc>qqa{}<Esc>q", "@q"), ("vim", "<Esc>a{}<Esc>", ".")],
)
@pytest.mark.parametrize("keys", ["neko<F7><CR>", "neko <CR><C-]>u<F7><CR>", ",neko<CR><C-]>c<F7><CR>"])
def test_repeating_gives_the_committed_text(keymap, record, replay, keys):
    writer = Writer(keymap=keymap).type(record.format(keys))
    once = writer.written
    assert once.endswith("ネコ")
    assert writer.type(replay).written == once * 2


@pytest.mark.parametrize(("keymap", "search"), [("emacs", "<M-<><C-s>"), ("vim", "<Esc>gg/")])
def test_a_search_starts_in_the_documents_mode(keymap, search):
    assert Writer("あ\n学校", keymap).type(search + "gakkou <CR><CR>").cursor.line == 1


@pytest.mark.parametrize(("keymap", "keys"), [("emacs", "<C-x><C-f>"), ("emacs", "<M-x>"), ("vim", "<Esc>:")])
def test_a_prompt_for_names_starts_direct_and_has_its_own_mode(keymap, keys):
    writer = Writer(keymap=keymap).type(keys + "a<C-\\>gakkou <CR><C-\\>")
    assert writer.editor.active_prompt.text.endswith("a学校")
    assert writer.type("<C-c>" if keymap == "vim" else "<C-g>").layer.is_on


def test_a_line_number_needs_no_commit():
    assert Writer("a\nb\nc").type("<M-g>g2<CR>").cursor.line == 1


KEYS = [
    *["ka", "n", "ji", "shi", "to", "ha", "u", "kyo", "tt", "Go", "1", "3", ".", "-", "{", "漢"] * 3,
    *[" "] * 10,
    *(f"<{key}>" for key in ["CR", "Tab", "Left", "Right", "Up", "BS", "Delete", "F7", "F10", "M-1", "M-0", "M-4"]),
    *(f"<C-{key}>" for key in "oolrrt_geq"),
    *(f"<C-]>{key}" for key in "urce2"),
]


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
def test_random_keys_keep_the_reading_whole_and_codes_out_of_the_text(keymap):
    rng, writer = random.Random(2), Writer(keymap=keymap, size=(41, 12))
    for _ in range(300):
        key = rng.choice(KEYS)
        if writer.layer.session.composition or key[0] != "<" or key.startswith("<C-]>"):
            writer.type(key).screen()
        if writer.layer.session.composition and hasattr(state := writer.state, "focus"):
            assert "".join(each.reading for each in state.bunsetsu) == state.reading.text
        assert not any("\ufdd0" <= char <= "\ufdd4" for char in writer.text)
    assert len(writer.text) > 50


@pytest.mark.parametrize(("keymap", "start"), [("emacs", ""), ("vim", "i")])
def test_the_first_sentence_in_a_real_terminal(tmp_path, keymap, start):
    path = tmp_path / "first.txt"
    with Terminal("--keymap", keymap, path) as terminal:
        terminal.wait_for("first.txt")
        terminal.type(start + "<C-\\>ashitahatoshokandebenkyoushimasu. <CR>")
        terminal.wait_for("明日は図書館で勉強します。")
        terminal.type("<Esc>:wq<CR>" if keymap == "vim" else "<C-x><C-s><C-x><C-c>")
        assert terminal.wait_exit() == 0
    assert path.read_text().removesuffix("\n") == "明日は図書館で勉強します。"


def test_a_command_on_written_text_commits_first():
    writer = Writer().type("gakkou <C-]>a")
    assert (writer.text, writer.layer.session.composition) == ("学校", None)
    assert writer.editor.active_prompt
