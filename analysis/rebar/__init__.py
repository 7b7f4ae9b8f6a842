"""Every bar of a wall (配筋): its shape, its place, and the checks of the detailing."""
