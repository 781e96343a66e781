"""The rules of proofreading. Each module has one `RULE`, with right and wrong examples that the tests run."""

from conversion.proofreading.rules import (
    brackets,
    doubles,
    dropped_ra,
    homophones,
    letters,
    loanwords,
    look_alikes,
    marks,
    misspellings,
    old_forms,
    politeness,
    spellings,
    typos,
)

# Of two findings that overlap, that of the earlier rule stands.
RULES = tuple(
    module.RULE
    for module in (
        *(look_alikes, misspellings, letters, doubles, loanwords, old_forms, homophones, dropped_ra, typos),
        *(spellings, politeness, marks, brackets),
    )
)
