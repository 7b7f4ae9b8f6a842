"""What goes into a wall (数量計算), and what it costs."""
