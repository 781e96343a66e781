"""Answering mozc.el: an input session for each of its sessions, all learning in one directory."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from conversion.learning.learner import Learner
from conversion.types import ConversionError
from editor.cli.emacs_helper.lisp import MODE_KEYS, ProtocolError, Request, Symbol, read_request, written
from editor.cli.emacs_helper.pipe import Pipe
from editor.cli.emacs_helper.view import Fields, preedit_of, window_of
from editor.ime import warmup
from editor.ime.directory.opening import Directories
from editor.ime.field import CONTEXT, TextField
from editor.ime.host import Headless
from editor.ime.profile import key_tables
from editor.ime.session import Session
from editor.ime.state import Output
from editor.ime.wording import private_mode_text
from editor.text.errors import CommandError
from keymaps.keys import char_of, format_keys
from userdata.dictionaries.common import signature
from userdata.language import tr
from userdata.settings import Settings
from userdata.settings_file import load_settings, settings_path
from userdata.textfile import printable

_MOST_SESSIONS = 64
_PAUSE = 0.005  # seconds without a request, after which converting ahead holds none up


class EmacsField(TextField):
    """All that is known of Emacs's buffer is what was committed or let through, and mozc.el deletes nothing."""

    def __init__(self, learner: Learner, before: str, settle: Callable[[], object]) -> None:
        super().__init__(learner, before)
        self._settle = settle
        self.unsent = ""  # what Emacs is still to insert

    def begin(self) -> Learner:
        self._settle()
        return self.learner

    def insert(self, text: str) -> None:
        super().insert(text)
        self.unsent += text

    def write(self, text: str, covered: str) -> None:
        self.insert(text)

    def take_back(self, text: str) -> bool:
        raise CommandError(tr("mozc.el cannot take a commit back", "mozc.el では確定を取り消せません"))


class Server:
    def __init__(self, pipe: Pipe, directory: Path) -> None:
        self._pipe = pipe
        self._notices: list[str] = []
        self._host = Headless(Settings(), self._notices.append)
        self._host.waiting_key = self._waiting_key
        self._tables = key_tables(self._host)
        self._sessions: dict[int, tuple[Session, EmacsField]] = {}
        self._last_number = 0
        self._earlier = ""  # the text of the latest session: mozc.el makes a new one whenever it is turned on
        self._asked_for_privacy = False
        self._read_settings()
        self._directories = Directories(self._host)
        self._learner = self._directories.for_directory(directory)

    def serve(self) -> None:
        warmup.start()
        try:
            while line := self._next_line():
                try:
                    self._pipe.answer(written(self._answer(read_request(line))))
                except ProtocolError as error:
                    self._pipe.answer(error.answer)
        finally:
            self._directories.flush()

    def _next_line(self) -> bytes:
        scheduler = self._host.scheduler
        while (wait := scheduler.seconds_to_next()) is not None and self._pipe.peek(max(wait, _PAUSE)) is None:
            scheduler.run_due()
        return self._pipe.take()

    def _waiting_key(self) -> str | None:
        if (line := self._pipe.peek()) is None:
            return None
        with contextlib.suppress(ProtocolError):
            return "".join(read_request(line).keys)
        return ""

    # What is on disk

    def _read_settings(self) -> None:
        self._settings_seen = signature(settings_path())
        settings, problems = load_settings()
        self._set_private(settings.private or self._asked_for_privacy)
        self._host.settings = replace(settings, private=self._host.settings.private)
        self._notices += problems
        self._tables.update(key_tables(self._host))

    def _set_private(self, is_private: bool) -> None:
        if self._host.settings.private and not is_private:  # a choice is learned with the words before it
            self._earlier = ""
            for _, field in self._sessions.values():
                field.before = ""
        self._host.settings.private = is_private

    def _settle(self) -> None:
        """Before each composition, wait for all that it may use, so that no answer depends on timing."""
        warmup.wait()
        if signature(settings_path()) != self._settings_seen:  # Emacs runs for weeks, and `private` must not wait
            self._read_settings()
        self._directories.settle(self._learner)
        self._host.run_pending()

    # Requests

    def _answer(self, request: Request) -> Fields:
        number, output = request.session, Fields()
        if request.command == "CreateSession":
            number = self._last_number = max([self._last_number, *self._sessions]) + 1
            self._session(number)
        elif request.command == "SendKey":
            output = self._send(*self._session(number), request.keys)
        else:
            self._delete(number)
        return {"emacs-event-id": request.event, "emacs-session-id": number, "output": output}

    def _session(self, number: int) -> tuple[Session, EmacsField]:
        """As in Mozc, a session that is not known starts afresh."""
        if number not in self._sessions:
            if len(self._sessions) >= _MOST_SESSIONS:
                self._delete(next(iter(self._sessions)))
            field = EmacsField(self._learner, self._earlier, self._settle)
            self._sessions[number] = Session(self._host, self._tables), field
        return self._sessions[number]

    def _delete(self, number: int) -> None:
        if number in self._sessions:
            session, field = self._sessions.pop(number)
            session.drop()
            field.let_through("End")
            self._earlier = field.before

    def _send(self, session: Session, field: EmacsField, keys: tuple[str, ...]) -> Fields:
        field.before = field.before[-CONTEXT:]
        field.unsent, is_consumed = "", True
        for key in keys:
            try:
                output = self._press(session, field, key)
            except Exception as error:
                self._host.report(error)
                continue
            # mozc.el takes a commit or lets a key through, never both. Typing joins the commit; another key is lost.
            if not (is_consumed := output.taken or bool(field.unsent)):
                field.let_through(key)
            elif not output.taken:
                field.insert(char_of(key) or "")
        mode = Symbol("hiragana" if field.is_on else "direct")
        answer: Fields = {"mode": mode, "consumed": is_consumed, "status": {"activated": field.is_on, "mode": mode}}
        return answer | self._shown(session, field.unsent) if is_consumed else answer

    def _press(self, session: Session, field: EmacsField, key: str) -> Output:
        if key in MODE_KEYS:
            with session.answering() as output:
                session.turn(not field.is_on if MODE_KEYS[key] is None else bool(MODE_KEYS[key]), field)
            return output
        output = session.send(key, field)
        self._notices += filter(None, [output.notice])
        if output.command and output.command.name == "toggle-private-mode":
            self._toggle_private_mode()
        elif output.command:
            name = format_keys(output.command.args) or output.command.name
            self._notices.append(tr(f"{name} is not available in Emacs", f"{name} は Emacs では使えません"))
        return output

    def _toggle_private_mode(self) -> None:
        self._asked_for_privacy = not self._host.settings.private
        self._set_private(self._asked_for_privacy)
        self._notices.append(private_mode_text(self._asked_for_privacy))

    def _shown(self, session: Session, commit: str) -> Fields:
        composition = session.composition
        try:
            window = window_of(composition, printable(self._notices[0]) if self._notices else "")
        except ConversionError as error:  # a damaged table of notes
            window = window_of(None, printable(str(error)))
        del self._notices[:1]
        return {
            "result": {"type": Symbol("string"), "value": commit} if commit else None,
            "preedit": preedit_of(composition) if composition or window else None,
            "candidates": window,
            "candidate-window": window,  # its name in newer versions of mozc.el
        }
