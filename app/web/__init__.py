"""`yoheki serve`: the local web page. It shows what the rest of yoheki works out, and works out nothing itself."""
