"""Steps from a goal to a simpler one, each with the way back for proofs and points."""
