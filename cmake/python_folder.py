"""Prints where, within a prefix, packages go: a folder that this Python searches, if it has one."""

import os
import site
import sys

if __name__ == "__main__":
    prefix = os.path.realpath(sys.argv[1])
    folders = [os.path.relpath(os.path.realpath(path), prefix) for path in site.getsitepackages()]
    usual = f"lib/python{sys.version_info.major}.{sys.version_info.minor}/site-packages"
    print(next((f for f in folders if f.startswith("lib") and f.count("/") == 2), usual))
