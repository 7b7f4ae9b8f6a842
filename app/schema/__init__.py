"""The project file's keys as a JSON Schema, for the page's forms and for editors."""
