"""From keys to committed text: the romaji table, the reading, and the states of a conversion."""
