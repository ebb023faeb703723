"""Hill climbing on instances: the climb, its moves, and the shrinking of what it finds."""
