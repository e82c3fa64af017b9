"""The ``qtri`` command: the only layer that knows click, files and exit statuses."""

import atexit
import gc
import os
import signal
import sys


def main() -> None:
    """Run the command and exit with its status."""
    # Nothing needs cleaning up yet, so Ctrl-C may end the process at once, without a traceback.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.disable()  # importing leaves no garbage, and no later collection need walk the modules
    from .process import exit_status

    gc.freeze()
    gc.enable()
    sys.exit(exit_status())


def program() -> None:
    """As ``main``, for a process that does nothing else. It ends without freeing each object."""
    status: list[int] = []
    atexit.register(lambda: os._exit(*status) if status else None)  # after all later handlers
    try:
        main()
    except SystemExit as leaving:
        status += [leaving.code] if isinstance(leaving.code, int) else []
        raise
