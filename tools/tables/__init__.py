"""Builds the tables of facts that candidate lists draw on."""
