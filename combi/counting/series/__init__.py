"""Generating functions of sets and statistics: proved where the memory is finite, else guessed."""
