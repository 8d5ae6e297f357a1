"""The `crackcli` program: prepares the process for a short run, then hands over to the command line."""

import gc
import os
import sys

_INTERRUPTED = 130


def run() -> None:
    try:
        _run()
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except SystemExit as end:
        _exit_at_once(end.code)
        raise


def _exit_at_once(code: object) -> None:
    """Every file is closed by now, so Python is spared freeing all its objects. If anything is amiss, return."""
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    except (OSError, ValueError):
        return
    # A profiler or a debugger has yet to report.
    if isinstance(code, int) and not (sys.getprofile() or sys.gettrace()):
        os._exit(code)


def _run() -> None:
    import signal

    # An interrupted import may end as any error, and there is nothing to tidy yet, so Ctrl-C just exits.
    usual = signal.getsignal(signal.SIGINT)
    if usual is signal.default_int_handler:
        signal.signal(signal.SIGINT, lambda *_: os._exit(_INTERRUPTED))
    # Python has no stream where the caller closed one, or under pythonw. The exit status still tells.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
    # Nothing here gains from BLAS threads, and starting one for each core takes time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and readers make many objects that live to the end, so looking for cycles often is wasted.
    gc.set_threshold(200_000)
    # Threads that load or pack a file need Python only for moments, and should not wait long for them.
    sys.setswitchinterval(0.0002)
    # Once it has freed so large a block, glibc reuses memory for arrays, and does not ask the system for each.
    bytes(30_000_000)
    _open_schedule_ahead()
    from crackcli.cli import main

    main(when_loaded=lambda: signal.signal(signal.SIGINT, usual))


def _open_schedule_ahead() -> None:
    """A workbook takes about as long to load as the program does, so the two load side by side."""
    match sys.argv[1:3]:
        case ["check" | "explain" | "compare" | "suggest", file] if file.lower().endswith((".xlsx", ".xlsm")):
            from pathlib import Path

            from crackcli.formats.books import open_ahead

            open_ahead(Path(file))


if __name__ == "__main__":
    run()
