import pytest

from tests.japanese.writer import Writer

SHOES = "kokodehakimonowonugu "


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
def test_shortening_and_lengthening_reconvert_at_once(keymap):
    writer = Writer(keymap=keymap).type(SHOES).cut_after("ここでは")
    assert writer.shown == "ここでは着物を脱ぐ"
    assert writer.type("<S-Left>").cut.startswith("ここで|は")
    assert writer.type("<S-Right>").cut == "ここでは|きものを|ぬぐ"


def test_a_bunsetsu_stops_at_one_character_and_at_the_end():
    writer = Writer().type("gakkouniiku " + "<C-i>" * 9)
    assert writer.cut.startswith("が|")
    assert writer.type("<C-o>" * 12).cut == "がっこうにいく"


def test_choices_on_both_sides_are_kept():
    writer = Writer().type("gakkoude," + SHOES + "<F7><C-e><F7><C-a><Right><C-i><C-o>")
    assert writer.shown.startswith("ガッコウデ、")
    assert writer.shown.endswith("ヌグ")


def test_undo_restores_each_cut_with_its_candidates():
    writer = Writer().type(SHOES + "<F7><Up><Down>")
    seen = []
    for key in ("<C-i>", "<C-l>", "<C-o>"):
        seen.append((writer.cut, writer.shown, writer.rows))
        writer.type(key)
    while seen:
        writer.type("<C-_>")
        assert (writer.cut, writer.shown, writer.rows) == seen.pop()
    assert "no re-cut" in writer.type("<C-_>").message


def test_the_next_best_cut_goes_round_different_cuts():
    writer = Writer().type(SHOES)
    cuts = [writer.cut]
    while writer.type("<C-l>").cut != cuts[0]:
        assert writer.cut not in cuts
        cuts.append(writer.cut)
    assert {"ここでは|きものを|ぬぐ", "ここで|はきものを|ぬぐ"} <= set(cuts)


def test_the_list_holds_other_cuts_of_the_block():
    writer = Writer().type(SHOES)
    first = writer.shown
    other = "ここで履物を" if "着物" in first else "ここでは着物を"
    assert writer.choose(other).shown == other + "脱ぐ"
    while writer.state.menu.index:
        writer.type("<Up>")
    assert writer.shown == first


def test_example_six_of_the_paper():
    writer = Writer().type("mochikatagaikanitaisetsuka ").cut_after("もちか").type("<C-r>")
    assert writer.shown.startswith("もちかた")
    assert writer.layer.preedit().cursor == 3
    assert writer.type("<Right><C-t>").shown.startswith("持ち方")
    assert writer.cut.startswith("もちかた|")
    assert writer.type("<Right>").shown.startswith("もちかたが")
    assert writer.layer.preedit().cursor == 5
    assert writer.type(" ").cut.startswith("もちかたが|いかに")
    assert writer.type("<C-_>").cut.startswith("もちか|")


@pytest.mark.parametrize("keys", ["<C-r><Left><C-g>", "<C-r><Left><C-t><Esc>", "<C-r> "])
def test_leaving_a_recut_restores_the_conversion(keys):
    writer = Writer().type(SHOES + "<F7>")
    before = writer.cut, writer.shown
    assert (writer.type(keys).cut, writer.shown) == before


def test_enter_while_recutting_commits_at_the_cut():
    assert Writer().type(SHOES).cut_after("ここでは").type("<C-r><Left><CR>").text == "ここで履物を脱ぐ"


def test_the_last_bunsetsu_is_recut_with_the_one_before():
    assert Writer().type("gakkouniiku <Right><C-r>").shown == "がっこうにいく"


def correct(writer):
    """Move the first cut to where it was not."""
    return writer.cut_after("ここで" if writer.cut.startswith("ここでは|") else "ここでは")


def test_a_committed_recut_is_not_needed_twice():
    writer = correct(Writer().type(SHOES))
    wanted = writer.shown
    assert writer.type("<CR><C-a>" + SHOES).shown == wanted


@pytest.mark.parametrize("keys", ["<C-i><C-_>", "<C-i><C-o>", "<C-r><Left><C-t><C-g>", "<C-l><C-_>"])
def test_trials_and_undone_cuts_teach_nothing(keys):
    record = Writer().type(SHOES + keys + "<CR>").layer.session.last_commit.record
    assert not record.recuts
    assert not record.chosen
