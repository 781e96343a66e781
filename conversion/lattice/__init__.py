"""The lattice: every word that a reading may hold, the constraints on them, and the paths through them."""
