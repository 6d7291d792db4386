"""A channel between radios, sockets and files: what `stream` and `testbench` run."""
