"""The work behind the commands, which the page shares."""
