import pytest

from tests.japanese.writer import Writer

SHOES = "kokodehakimonowonugu "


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


@pytest.mark.parametrize("keys", ["<C-r><Left><C-g>", "<C-r><Left><C-t><Esc>", "<C-r> "])
def test_leaving_a_recut_restores_the_conversion(keys):
    writer = Writer().type(SHOES + "<F7>")
    before = writer.cut, writer.shown
    assert (writer.type(keys).cut, writer.shown) == before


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
