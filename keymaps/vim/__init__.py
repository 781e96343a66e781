"""Vim's keys: the tables, and the grammar of counts, registers and operators."""
