"""Making instances: small, medium and large ones, from a seed or from Hypothesis."""
