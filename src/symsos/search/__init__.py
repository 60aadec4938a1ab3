"""What is tried for a goal, in which order, and what came of it."""
