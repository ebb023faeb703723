"""The cheapest cover so far, and the ways to a cheaper one. An exact assignment confirms each."""
