"""Where the command starts."""

import gc
import sys


def main() -> None:
    try:
        from cyclowave.cli import app
    except KeyboardInterrupt:  # before the command can answer Ctrl-C itself
        sys.exit(130)
    try:
        app.main()
    finally:
        gc.freeze()  # or Python spends a second collecting what is about to go anyway


if __name__ == "__main__":
    main()
