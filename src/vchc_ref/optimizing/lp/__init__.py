"""The linear and integer programs, and HiGHS, which solves them in doubles. They only ever propose."""
