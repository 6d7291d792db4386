"""Lists of paths: what they hold, and where they come from."""
