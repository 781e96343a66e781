"""`kakite convert --romaji`: keys go through a composer, under the user's settings, as they do in the editor."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from conversion.composing.composer import Composer
from conversion.composing.source import Source
from conversion.composing.states import Converting
from conversion.learning.learner import Learner
from conversion.script.romaji import RomajiTable, default_table
from conversion.types import Conversion
from editor.japanese.composition import style_of
from userdata.romaji import load_rules
from userdata.settings_file import load_settings

if TYPE_CHECKING:
    from conversion.converter import Converter


class KeyConverter:
    def __init__(self, converter: "Converter", learner: Learner | None, warn: Callable[[str], None]) -> None:
        self._converter, self._learner = converter, learner or Learner()
        self._settings, problems = load_settings()
        path = self._settings.romaji_table
        rules, table_problems = load_rules(Path(path)) if path else ([], [])
        self._table = RomajiTable(rules) if rules else default_table()
        for problem in (*problems, *table_problems):
            warn(problem)

    def nbest(self, keys: str, count: int, context: str) -> tuple[list[Conversion], bool]:
        """The conversions of the reading that the keys most likely mean, and whether shape codes were ignored."""
        source = Source(lambda _: self._converter, self._learner, style_of(self._settings), context)
        composer = Composer(source, self._table, self._settings.correct_slips)
        composer.take_up_romaji(keys)
        composer.convert()
        if not (isinstance(composer.state, Converting) and (analysis := composer.state.analysis)):
            return [], False
        found: dict[str, Conversion] = {}
        for order, each in enumerate(analysis.nbest(count)):
            styled = Conversion(source.styled(each), each.cost)
            # ３０分 is offered for its width, which the writer's style would take away.
            kept = each if order and styled.text in found else styled
            found.setdefault(kept.text, kept)
        return list(found.values()), analysis.codes_ignored
