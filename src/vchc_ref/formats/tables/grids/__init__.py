"""From a file to the cells that a person sees in it."""
