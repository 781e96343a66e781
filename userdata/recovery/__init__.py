"""What outlives a crash: journals of unsaved edits, and the marks that say a file is open."""
