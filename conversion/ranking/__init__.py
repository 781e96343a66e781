"""Ranks the paths of a lattice. Start at `decoder`, which runs the three passes.

A `scene` holds the nodes that are left after the first pass, `spelled` out in `tokens` and `characters`, with the
evidence on each: `words`, `topic`, `document` and `sparse`. `detours` finds the rivals of a path, and `evidence` weighs
them with the `models`: `ngrams`, `usage` and `recurrent`. `features` names it all, `rare_cases` adds a few costs by
hand, and `context` reads the text around the cursor.

A comment such as [node, feature] gives an array's axes.
"""
