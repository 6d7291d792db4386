"""One GNU Radio block per file; the block has the name of its file."""
