"""Types generated key sequences into a real editor and into kakite, and compares the files that they save."""
