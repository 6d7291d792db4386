"""Runs the benchmarks named on the command line, or all: each bench_NAME.py has a main()."""

import importlib
import sys
from pathlib import Path

from measure import describe_machine


def main() -> None:
    known = sorted(p.stem.removeprefix("bench_") for p in Path(__file__).parent.glob("bench_*.py"))
    names = sys.argv[1:] or known
    if unknown := set(names) - set(known):
        sys.exit(f"no benchmark {', '.join(sorted(unknown))}; there are: {', '.join(known)}")
    print(describe_machine())
    for name in names:
        print(f"\n== {name} ==")
        importlib.import_module(f"bench_{name}").main()


if __name__ == "__main__":
    main()
