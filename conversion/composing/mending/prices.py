"""Every price that another reading of the keys pays, in nats. `python -m tools.accuracy.mending` shows their effect."""

# Slips
SHARED_N = 0.0  # konnichiha, where one n of three is left out; and Hepburn's sammai
SINGLE_N = 1.0  # kinyoubi. It competes with keys that most writers mean as they are: tani, kinen
OF_N = (SHARED_N, SINGLE_N)  # no other slip may cost the same, since these are known by their price
DROPPED_VOWEL = 7.0
DROPPED = 8.0
DOUBLED = 6.5
SWAPPED = 7.0
NEIGHBOUR = 8.0  # on the same row of the keyboard
OTHER_ROW = 10.0
BRUSHED = 10.0  # a neighbour was struck as well
ALL_KANA = 3.0  # more for any of these where the keys spell kana: slang and rare words look like slips
STRAY = 11.0  # for leaving letters that spell nothing, beyond their price as a Latin word

# Latin words, which also pay their cost in the word list or by their letters
LATIN = -6.0  # the models price any Latin word as a rare one, and its own cost counts that again
OWN_WORD = 4.0  # the cost of a word that the document has, or that the directory has learned
UNLISTED = 4.0
INFLECTED = 3.0
JOINT = 1.5  # for each mark or inner capital: docker-compose, useState
SHORTENED = 3.0  # for ending a word before the place that the screen showed
ODD_KEYS = 2.5  # saved for each kana that would have been typed in a rare way: ca, qu, le
GOOD_ROMAJI = 5.0  # make, date
LEAST_ROMAJI = 8.0  # the least cost of such a word, even if it is the writer's own
NAME_LETTER = 2.4  # the most that a letter of romaji costs in a file name or an address
JAPANESE_NAME, PERSON = 2.0, -2.0  # beside the lexicon's cost, for a word of a file's name and a person in an address
AFTER_PARTICLE, AFTER_KANA = 2.0, 6.0  # for such a name that starts among kana

# In place of the cost of a word, for a unit after digits and for a single letter
UNIT = 4.0  # 500m, 10GB
OTHER_UNIT = 7.0  # 5lx, 10ha
MEASURED = 7.0  # saved by a common unit before a word of amounts: 100gあたり
LABEL = -2.0  # (a), (ii)
KNOWN_TERM = 4.0  # p値, n個
LETTER_BEFORE_KNOWN_NOUN = 9.0  # one that other letters are known before: q軸
LETTER_BEFORE_NOUN = 14.0
USUAL_VARIABLE, VARIABLE = 8.0, 14.0  # before a particle: xの and nが; pで
CAPITAL = 7.0  # saved, since Shift is not struck by a slip
SPELLS_KANA = 2.5  # more where the keys are good romaji: 5gika, ibanme
NO_START = 5.0  # saved where the kana could not start a word: んじげん
OWN_LETTER = 5.0  # saved where the document has the letter standing alone

# How the evidence is weighed
# A syllable is searched for slips if it and the kana after it cost more than this, and this for each of them.
UNLIKELY, UNLIKELY_EACH = 5.0, 1.8
SLACK = 2.5  # how far a reading may trail what was typed, by its sounds, and still be converted
BEAM = 7.0  # and how far it may trail a rival
RIVALS = 5
SOUND_SHARE = 0.35  # of the gain by sounds, which counts beside the models of words
SCALE = 900  # the cost in the lattice of one nat
