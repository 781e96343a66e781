"""`kakite convert --romaji`: keys go through an input session, under the user's settings, as they do in the editor."""

from collections.abc import Callable

from conversion.composing.composer import Composer
from conversion.composing.states import Converting
from conversion.learning.learner import Learner
from conversion.types import Conversion
from editor.ime.field import TextField
from editor.ime.host import Headless
from editor.ime.profile import table_for
from editor.ime.session import Session
from keymaps.japanese import japanese_tables
from userdata.settings_file import load_settings


class KeyConverter:
    def __init__(self, learner: Learner | None, warn: Callable[[str], None]) -> None:
        settings, problems = load_settings()
        for problem in problems:
            warn(problem)
        self._learner, self._host = learner or Learner(), Headless(settings, warn)
        self._session = Session(self._host, japanese_tables(settings.keymap))
        table_for(self._host)  # which tells of its faults before any line is read

    def nbest(self, keys: str, count: int, before: str, after: str = "") -> tuple[list[Conversion], bool]:
        """The conversions of the reading that the keys most likely mean, and whether shape codes were ignored."""

        def convert(composer: Composer) -> None:
            composer.take_up_romaji(keys)
            composer.convert()

        composition = self._session.take_up(TextField(self._learner, before, after), "", convert).composition
        self._session.drop()
        self._host.run_pending()
        composer = composition.composer if composition else None
        if not (composer and isinstance(composer.state, Converting) and (analysis := composer.state.analysis)):
            return [], False
        found: dict[str, Conversion] = {}
        for order, each in enumerate(analysis.nbest(count)):
            styled = Conversion(composer.source.styled(each), each.cost)
            # ３０分 is offered for its width, which the writer's style would take away.
            kept = each if order and styled.text in found else styled
            found.setdefault(kept.text, kept)
        return list(found.values()), analysis.codes_ignored
