"""Every price that another reading of the keys pays, in nats. `python -m tools.accuracy.mending` shows their effect."""

# Slips
SINGLE_N = 1.0
DROPPED_VOWEL = 6.0
DROPPED = 7.0
DOUBLED = 6.0
SWAPPED = 6.5
NEIGHBOUR = 7.0  # on the same row of the keyboard
OTHER_ROW = 9.0
BRUSHED = 9.0  # a neighbour was struck as well
STRAY = 5.0  # for leaving letters that spell nothing, beyond their price as a Latin word

# Latin words, which also pay their cost in the word list or by their letters
LATIN = 0.0
OWN_WORD = 4.0  # the cost of a word that the document has, or that the directory has learned
UNLISTED = 4.0
INFLECTED = 3.0
JOINT = 1.5  # for each mark or inner capital: docker-compose, useState
GOOD_ROMAJI = 6.0  # make, date
LEAST_ROMAJI = 8.0  # the least cost of such a word, even if it is the writer's own
NAME_LETTER = 2.4  # the most that a letter of romaji costs in a file name or an address

# How the evidence is weighed
SLACK = 2.0  # how far a reading may trail what was typed, by its sounds, and still be converted
BEAM = 7.0  # and how far it may trail a rival
RIVALS = 5
SOUND_SHARE = 0.3  # of the gain by sounds, which counts beside the models of words
SCALE = 900  # the cost in the lattice of one nat
