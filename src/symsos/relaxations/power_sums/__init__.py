"""Problems that all permutations of N coordinates preserve, with nothing of size N."""
