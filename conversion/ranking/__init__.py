"""Ranking: the evidence, learned from the corpus, that chooses among the paths of a lattice."""
