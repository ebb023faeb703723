"""The notation of cells: ids, lists and numbers, and the rows of data seen by their columns."""
