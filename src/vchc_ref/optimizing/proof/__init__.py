"""The lower bound, in exact numbers: multipliers, the tree, and their form in a certificate."""
