#!/usr/bin/env python3
"""make.py FUNCTION FOLDER: writes the traces of one function of the modules here into the folder."""

import sys
from pathlib import Path

sys.dont_write_bytecode = True
import buses  # noqa: E402
import designs  # noqa: E402
import mishaps  # noqa: E402
import passive  # noqa: E402

if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    (vars(buses) | vars(designs) | vars(mishaps) | vars(passive))[sys.argv[1]](Path(sys.argv[2]))
