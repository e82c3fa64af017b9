"""The ``qtri`` command: the only layer that knows click, files and exit statuses.

A call goes from ``commands`` and ``options`` to ``running``, which gathers the ``inputs``, has
``processes`` do one of the ``jobs`` on each, and writes the ``outputs``.
"""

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
    gc.disable()  # importing leaves no garbage; ``running`` enables it once the command is loaded
    from .exits import exit_status

    sys.exit(exit_status())


def program() -> None:
    """Run ``main`` as the whole process, and end it without freeing each object."""
    status: list[int] = []
    atexit.register(lambda: os._exit(*status) if status else None)  # after all later handlers
    try:
        main()
    except SystemExit as leaving:
        status += [leaving.code] if isinstance(leaving.code, int) else []
        raise
