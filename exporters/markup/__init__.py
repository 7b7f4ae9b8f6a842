"""The marked-up drawing (朱書き) of a review: the original, with what was read and what failed written on it."""
