"""What a session does between keys saves a later key its work, and changes no answer."""

import pytest

from conversion.learning.learner import Learner
from editor.ime import warmup
from editor.ime.field import TextField
from editor.ime.host import Headless
from editor.ime.profile import key_tables
from editor.ime.session import Session
from userdata.settings import Settings


def typist(pauses):
    """A function that types keys in a new session, and gives the offers after each."""
    warmup.start()
    warmup.wait()
    host, field, seconds = Headless(Settings(), pytest.fail), TextField(Learner(), "蒼刃流の奥義書を読んだ。"), [0]
    session = Session(host, key_tables(host))
    host.scheduler.clock = lambda: seconds[0]

    def type_keys(keys):
        pages = []
        for key in keys:
            seconds[0] += pauses
            host.scheduler.run_due()
            pages.append(session.send(key, field).page)
        seconds[0] += pauses
        host.scheduler.run_due()
        return pages

    return type_keys, session, field


@pytest.mark.parametrize("keys", ["ougishowoyomu", "arigatougozaimasu", "komyunike-shonnwotoru"])
def test_pauses_change_no_offer(keys):
    pages = typist(0)[0](keys)
    assert any(pages)
    assert typist(1)[0](keys) == pages


def test_offers_are_made_ahead_of_a_likely_key(monkeypatch):
    type_keys, session, field = typist(1)
    type_keys("komyunik")
    monkeypatch.setattr("conversion.completion.search.Search.openings", lambda *_: pytest.fail("the key searched"))
    assert session.send("e", field).page.rows[0].text.startswith("コミュニケーション")
