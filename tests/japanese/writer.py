"""A driver with Japanese input on. The helpers look for candidates, so that no test leans on their exact order."""

from conversion.composing.states import Trial
from editor.ime import warmup
from tests.support.driver import Driver


class Writer(Driver):
    """Starts at the end of `text`, ready to type."""

    def __init__(self, text="", keymap="emacs", **options):
        super().__init__(text, keymap, **options)
        self.type("GA" if keymap == "vim" else "<M->>").type("<C-\\>")
        warmup.wait()

    @property
    def layer(self):
        return self.editor.input_method

    @property
    def shown(self):
        """The text being composed."""
        preedit = self.layer.preedit()
        return "".join(text for style, text in preedit.fragments if style != "offer") if preedit else ""

    @property
    def dimmed(self):
        """The offer that is drawn after the cursor."""
        return "".join(text for style, text in self.layer.preedit().fragments if style == "offer")

    @property
    def current(self):
        return "".join(text for style, text in self.layer.preedit().fragments if style == "preedit.current")

    @property
    def state(self):
        state = self.layer.session.composition.composer.state
        return state.result if isinstance(state, Trial) else state

    @property
    def cut(self):
        return "|".join(each.reading for each in self.state.bunsetsu)

    @property
    def rows(self):
        """The texts in the list or the preview."""
        composition = self.layer.session.composition
        if composition and (page := composition.page()) and page.selected is None:
            return [row.text for row in page.rows]
        popup = self.layer.popup()
        return [text for row in popup.rows for style, text in row if not style] if popup else []

    @property
    def candidates(self):
        """The whole list, which must be open."""
        return [candidate.text for candidate in self.state.menu.candidates]

    @property
    def written(self):
        return self.text.removesuffix("\n")

    def choose(self, text):
        for _ in range(300):
            if self.current == text:
                return self
            self.type(" ")
        raise AssertionError(f"{text} is not among {self.candidates}")

    def cut_after(self, reading):
        """Shorten or lengthen the current bunsetsu until it has this reading."""
        for _ in range(40):
            now = self.state.bunsetsu[self.state.focus].reading
            if now == reading:
                return self
            self.type("<C-i>" if len(now) > len(reading) else "<C-o>")
        raise AssertionError(self.cut)
