"""The screen and the keyboard: a full-screen prompt_toolkit application, and what it draws."""
