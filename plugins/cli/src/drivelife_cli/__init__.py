"""The ``drivelife`` command."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    if arguments is None:
        # The process is ours.
        try:
            from ._interrupt import exit_on_interrupt

            exit_on_interrupt()
        except KeyboardInterrupt:
            return 130
        # Our matrices are small, and the threads that numpy would start for them only spin.
        if not {"OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS"} & set(os.environ):
            os.environ["OPENBLAS_NUM_THREADS"] = "1"
        # Frequent searches for garbage take a tenth of the run; rare ones let spectra pile up.
        gc.set_threshold(10_000)
        atexit.register(gc.freeze)
        # What the imports make stays to the end, and need never be searched.
        gc.disable()
        try:
            from . import _app  # noqa: F401
        finally:
            gc.freeze()
            gc.enable()
    from ._app import run

    return run(sys.argv[1:] if arguments is None else arguments)
