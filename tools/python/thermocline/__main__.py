"""The `thermocline` command, as pip installs it."""
import os
import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line, and returns its exit status."""
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return _native.main([b"thermocline", *map(os.fsencode, sys.argv[1:])])


if __name__ == "__main__":
    sys.exit(main())
