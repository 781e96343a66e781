"""The tools of a long manuscript: its outline, and proofreading."""
