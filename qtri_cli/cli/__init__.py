"""The ``qtri`` command: the only layer that knows click, files and exit statuses."""

import signal
import sys


def main() -> None:
    """Run the command and exit with its status."""
    # Nothing needs cleaning up yet, so Ctrl-C may end the process at once, without a traceback.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    from .process import exit_status

    sys.exit(exit_status())
