"""What annotates a drawing, told by its form and set aside before any wall is looked for."""
