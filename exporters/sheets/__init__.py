"""The drawing sheets (図面)."""
