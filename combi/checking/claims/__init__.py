"""What can be claimed of a set or a map, built in or a user's. Each claim is stated once."""
