"""What a cell may hold: a name, a list of names, a number, or a yes or no."""
