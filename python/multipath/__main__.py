import sys

try:
    from ._cli import main
except ModuleNotFoundError as error:
    sys.exit(f"gr_multipath: {error}; on Debian, apt install python3-{error.name}")

main()
