"""Results as plain data. Keys may be added in later releases, but none is removed."""
