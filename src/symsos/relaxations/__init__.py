"""From a goal to semidefinite programs, and from their solutions to proofs."""
