"""The argument parser of every subcommand."""

import argparse
from typing import NoReturn


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """The message may quote an argument, and a file's name can hold escape sequences."""
        from userdata.textfile import printable

        super().error(printable(message))
