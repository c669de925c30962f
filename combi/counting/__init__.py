"""How many configurations there are, by statistics, in the forms that get published."""
