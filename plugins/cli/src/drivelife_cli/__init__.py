"""The ``drivelife`` command."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence

__all__ = ["main"]


def _search_less_for_garbage() -> None:
    """What imports make stays to the end, and need never be searched. numba's come late."""
    modules = len(sys.modules)

    def keep_imports(phase: str, _: object) -> None:
        nonlocal modules
        if phase == "start" and len(sys.modules) > modules:
            modules = len(sys.modules)
            gc.freeze()

    gc.callbacks.append(keep_imports)
    # Frequent searches take a tenth of the run; rare ones let spectra pile up.
    gc.set_threshold(10_000)
    atexit.register(gc.freeze)


def _run(arguments: Sequence[str]) -> int:
    from ._app import run

    return run(arguments)


# Python takes memory for its calls in blocks of 16 kB, and frees each as soon as it is left. Deep
# calls, as imports make them, do so thousands of times. One large frame gets a block for them all.
_run.__code__ = _run.__code__.replace(co_stacksize=2**16)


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
        _search_less_for_garbage()
    return _run(sys.argv[1:] if arguments is None else arguments)
