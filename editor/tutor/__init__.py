"""The practice document of `kakite tutor`."""
