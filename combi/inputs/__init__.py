"""What users give us: their files, and their code (a map, a statistic or a set)."""
