"""The `xqx` command."""

import signal
import sys

from ._native import run_command


def main() -> int:
    # Python would only note a Ctrl-C, and act on it when the command has finished.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["xqx", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
