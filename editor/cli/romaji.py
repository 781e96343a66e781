"""`kakite convert --romaji`: keys go through an input session, under the user's settings, as they do in the editor."""

from collections.abc import Callable

from conversion.composing.states import Converting
from conversion.learning.learner import Learner
from conversion.types import Conversion
from editor.ime.field import TextField
from editor.ime.host import Headless
from editor.ime.profile import table_for
from editor.ime.session import Session
from userdata.settings_file import load_settings


class KeyConverter:
    def __init__(self, learner: Learner | None, warn: Callable[[str], None]) -> None:
        settings, problems = load_settings()
        for problem in problems:
            warn(problem)
        self._learner, self._session = learner or Learner(), Session(Headless(settings, warn), {})
        table_for(self._session.host)  # which tells of its faults before any line is read

    def nbest(self, keys: str, count: int, before: str, after: str = "") -> tuple[list[Conversion], bool]:
        """The conversions of the reading that the keys most likely mean, and whether shape codes were ignored."""
        composer = self._session.begin(TextField(self._learner, before, after)).composer
        composer.take_up_romaji(keys)
        composer.convert()
        if not (isinstance(composer.state, Converting) and (analysis := composer.state.analysis)):
            return [], False
        found: dict[str, Conversion] = {}
        for order, each in enumerate(analysis.nbest(count)):
            styled = Conversion(composer.source.styled(each), each.cost)
            # ３０分 is offered for its width, which the writer's style would take away.
            kept = each if order and styled.text in found else styled
            found.setdefault(kept.text, kept)
        return list(found.values()), analysis.codes_ignored
