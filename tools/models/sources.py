"""What each source of the corpus is, and how much it counts. The mix aims at general prose of today."""

from typing import NamedTuple

WHOLE = 1 << 30


class Source(NamedTuple):
    kind: str
    weight: float = 1.0  # of each of its sentences, in the counts and in training
    held_out: int = 0  # about so many sentences, in whole documents, are kept out of the counts to fit the ranking on
    share: float = 1.0  # of its documents that are read at all


# A few small sources are held out whole: the models must not be trusted as if they had seen every kind of writer.
_SOURCES = {
    "jaquad": Source("encyclopedia", 1.2),
    "jsquad": Source("encyclopedia", 1.2),
    "kyoto_wiki": Source("encyclopedia", 0.45),
    "wiki_ner": Source("encyclopedia", 1.2),
    "wiki_questions": Source("encyclopedia", 0.6),
    "wikipedia_countries": Source("encyclopedia", 1.1, 1000),
    "wikipedia_prefectures": Source("encyclopedia", 0.8),
    "aio_quiz": Source("encyclopedia", 1.5, 1000),
    "blog_efcl": Source("technical", 2.0, 4500),
    "mdn_ja": Source("technical", 0.6, 1500),
    "python_docs": Source("technical", 0.9, 1500),
    "aozora": Source("fiction", 0.45, share=0.35),
    "game_cataclysm": Source("fiction", 1.3, 2500),
    "scp_jp": Source("fiction", 2.0, 7000),
    "ntrex_news": Source("news", held_out=WHOLE),
    "ud_gsd": Source("news", held_out=WHOLE),
    "wikinews": Source("news", 1.2, 2000),
    "commonsense_moral": Source("everyday"),
    "fukui_tourist_comments": Source("everyday", 1.0, 4000),
    "jglue_sentences": Source("everyday", 0.6),
    "quasi_reviews": Source("everyday", held_out=WHOLE),
    "tatoeba": Source("everyday", 1.2, 6000),
    "ami_meetings": Source("talk", held_out=WHOLE),
    "asdc": Source("talk", 1.0, 500),
    "jmrd": Source("talk"),
    "jmultiwoz": Source("talk", 0.3, 700),
    "multiparty_chat": Source("talk", 1.0, 3000),
    "realpersonachat": Source("talk", 0.55),
    "chabsa_reports": Source("official", 0.7, 300),
    "diet_2024_25": Source("official", 0.7, 700),
    "diet_opinions": Source("official", 0.35),
    "economy_watchers": Source("official", 0.3, 700, share=0.3),
    "ict_whitepaper": Source("official", 0.4),
    "laws": Source("official", 0.25, share=0.4),
    "nta_tax_qa": Source("official", 0.25),
    "pm_speeches": Source("official", 0.7, 400),
}


def source(name: str) -> Source:
    return _SOURCES.get(name, Source("other"))
