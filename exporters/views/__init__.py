"""Views of a wall and its site, shared by the report, the sheets and the page."""
