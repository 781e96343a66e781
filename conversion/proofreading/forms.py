"""Old and variant kanji that have strayed from a candidate list into modern prose: 畫面 for 画面."""

from collections.abc import Iterator

from conversion.lattice.graph import Piece
from conversion.lattice.search import lexicon_path
from conversion.lattice.written import written_lattice
from conversion.lexicon.classes import is_proper_noun
from conversion.lexicon.kanji import usual_forms
from conversion.proofreading.rivals import Rival
from conversion.ranking.context import pieces_of
from conversion.ranking.models import Models
from conversion.script.kana import KANJI

_OLD_SHARE, _FEWEST_OLD = 0.06, 5  # of a text's kanji, and different ones, for it to be in the old orthography
_TITLES = ("さん", "氏", "君", "様", "先生")


def is_old_style(text: str) -> bool:
    kanji = KANJI.findall(text)
    old = [each for each in kanji if ord(each) in usual_forms()]
    return len(old) > _OLD_SHARE * len(kanji) and len(set(old)) >= _FEWEST_OLD


def has_old_form(rival: Rival) -> bool:
    return any(ord(char) in usual_forms() for piece in rival.written for char in piece.word.text)


def usual_rivals(models: Models, text: str, cost: int, path: list[Piece]) -> Iterator[Rival]:
    """The words that today's forms would make. `cost` and `path` are the lexicon's for `text`. Names keep theirs."""
    usual = list(text.translate(usual_forms()))
    for start, end, word, _ in path:
        if is_proper_noun(word.left_id) and (end - start > 1 or text.startswith(_TITLES, end)):
            usual[start:end] = text[start:end]
    if "".join(usual) == text:
        return
    lattice = written_lattice("".join(usual))
    usual_cost, nodes = lexicon_path(lattice)
    changed = [each for each in pieces_of(models, lattice, nodes) if each.word.text != text[each.start : each.end]]
    for piece in changed:
        if not is_proper_noun(piece.word.left_id):
            yield Rival((piece,), piece.word, (cost - usual_cost) / len(changed))
