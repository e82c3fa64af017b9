"""The life of the process. However it ends, status 1 means only the mathematical no."""

import os
import signal
import sys
from contextlib import suppress

import click

from .commands import qtri
from .outcomes import failure
from .outputs.streams import (
    ClosedPipeError,
    flush_for_exit,
    plug_closed_streams,
    say,
    write_failure,
)

INTERRUPTED, PIPE_CLOSED = 130, 141  # as shells report SIGINT and SIGPIPE


def exit_status() -> int:
    # NumPy would start a thread for each core, past --jobs and ahead of a fork.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform != "win32":  # left ignored by the caller, it would hide how a worker ended
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    plug_closed_streams()
    try:
        return _invoke()
    except click.ClickException as error:
        with suppress(OSError):
            error.show()
        return error.exit_code
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED
    except ClosedPipeError:
        return PIPE_CLOSED
    except Exception as error:
        status, message = failure(error)
        say(message)
        return status
    finally:
        flush_for_exit()


def _invoke() -> int:
    """Run click. A write that fails here is of its help text: commands report their own."""
    # Left to itself on Windows, click would take any argument for a pattern of file names,
    # --as [A,B;C,D] included. Only the inputs are patterns, and ``running`` expands those.
    arguments = [os.path.expanduser(a) if sys.platform == "win32" else a for a in sys.argv[1:]]
    try:
        status: int = qtri.main(arguments, prog_name="qtri", standalone_mode=False)
    except OSError as error:
        raise write_failure(error, None) from None
    except SystemExit as leaving:
        # Completion apart, click leaves with 1 only for a closed pipe.
        if leaving.code == 1 and "_QTRI_COMPLETE" not in os.environ:
            raise ClosedPipeError from None
        raise
    return status
