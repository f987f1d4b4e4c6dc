"""The ``pickands`` program, as the wheel installs it."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the program on this process's arguments, and give its exit status."""
    # Python's own handler would wait until the program had finished.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.program(sys.argv[1:])
