"""`python -m glcompat`."""

import sys

from glcompat._cli import main

if __name__ == "__main__":
    sys.exit(main())
