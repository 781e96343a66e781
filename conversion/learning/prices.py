"""What each kind of learned evidence is worth.

A bonus is taken off the cost of a path. Unless a line says otherwise it is in units of cost, of which `NAT` (500) make
a factor of e. The counts of the writer's documents have no price here: their weights are fitted, in ranking/writer.py.
"""

# A spelling that the writer chose. Between the same neighbours, or alone again, it has `FORCED`.
CHOICE_BESIDE_A_NEIGHBOUR = 12_000  # one of its two neighbours is there again
CHOICE_OF_NEW_WORD = 9000  # a reading that the lexicon lacks has no homophones to spoil
# Each of its words, anywhere else: for one kana, for two, and for more. These are under the usual gap between
# homophones. They were fitted to the typist's corrections, where choosing a word more often said nothing more.
CHOSEN_WORD = (500, 700, 1100)

# A term, typed in full. These are for one of seven kana: a longer reading is less often there by chance, and gets more.
TYPED_TERM = 4000
FOUND_TERM = 3000  # less, since its reading is only the lexicon's guess
SHORTEST_FAVOURED_TERM = 5  # kana; a shorter one turns up inside other words

# A registered word. Its cost in the lexicon's terms goes by the kana of its reading: 1, 2, 3, 4, and 5 or more.
# These three are compiled into stored indexes, so raise `userwords.INDEX_VERSION` with any change.
OWN_WORD_COSTS = (8000, 6500, 4500, 3500, 2500)  # a short reading occurs by chance in every sentence
BULK_WORD_COSTS = (11_000, 10_500, 10_000, 9000, 7000)  # someone else's vocabulary must not outrank the lexicon
BULK_HOMOPHONE_COST = 3000  # more, where the lexicon has a word of that reading
# The corpus never saw such a word, which must not count against it.
REGISTERED_EACH_KANA = 250  # from the third kana to the twelfth
ORDINARY_WORD_COST = 6000  # a registered word gains twice what it costs less than this
REGISTERED_OVER_SEEN = 7000  # more, against a homophone that the documents have, which may be a term as well

# The writer's documents
AGAINST_HABIT = 4000  # is added to a spelling that the writer never uses; it stays in the list of candidates
AGAINST_MARK = 15_000  # is added to any other form of a mark than the writer's, which no context should bring back
LEADER_COST = 2000  # in the lexicon's terms, for the …… or ―― that a run of keys stands for: that of any symbol
KATAKANA_WORD_COST = 7000  # in the lexicon's terms, for a katakana word that only the documents have

# A word that a ruby reads
RUBY_WORD_COST = 4500  # in the lexicon's terms
RUBY_WORD = 1500  # little, since the documents' uses of the word speak for it too
RUBY_HOMOPHONE = 0  # instead, beside a familiar word: the sentence and the writer's uses then decide
GLOSS = -15_000  # for 本気 as まじ, so that it is among the candidates and never first

# While slips are mended
MOST_BONUS_IN_MENDING = 1500  # what was learned of a word must not draw other readings to it

# A shorthand inside a sentence. Its node costs what an ordinary noun would there, less these.
SHORTHAND_SCORE_SHARE = 0.7  # of the score of the match
SHORTHAND_FIT_SHARE = 0.6  # of what a term costs beside its neighbours, over what it costs alone
SHORTHAND_USES_SHARE = 0.8  # more weight on a term's uses, which is all that is known of a term from another document
SHORTHAND_FEW_USES = 200  # uses added to all terms': the first ones are not sure to come again for having no rivals
SHORTHAND_WHOLE_WORDS = 7.0  # nats against ぶらんち for ブランチ切り替え: those kana likely mean only what they say
SHORTHAND_FOR_A_WORD = 4.0  # nats against one whose kana are a real word where they stand, or part of one
SHORTHAND_FOR_SCRAPS = 8.0  # nats for one that fits well, where its kana would be no real phrase
SHORTHAND_CUT_SHORT = 5.0  # nats against one that leaves over the kana with which a longer one would end
SHORTHAND_OVERRUN = 5.0  # nats against one that takes in the particle after a shorter one
SHORTHAND_MIDWAY = 4.0  # nats against one that follows no particle or ending, as the second half of a longer one does
SHORTHAND_PLACE_SHARE = 0.4  # as SHORTHAND_FIT_SHARE, when it is still open whether the kana are a shorthand
USED_SHORTHAND = 40.0  # nats for one that has been used before, which outweighs any literal reading
SHORTHAND = 4.0  # nats for any shorthand; the noun that stands in for it costs more than a term that is in use
FIRST_SHORTHAND = 16.0  # nats more for one of them, since the writer has asked for shorthands
FURTHER_SHORTHAND = 22.0  # nats more instead, for a writer who goes on down the list
TAKEN_SHORTHAND = 200.0  # nats instead of all these, for terms that have been chosen: more than the longest costs
