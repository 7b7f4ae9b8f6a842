"""The wall as a rigid body (安定計算): overturning, sliding and bearing."""
