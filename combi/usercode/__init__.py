"""The one way to load and call a user's code: a map, an inverse, a statistic or a set."""
