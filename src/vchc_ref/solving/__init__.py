"""Where reading meets solving: the public `solve`, its `Result`, and the summary."""
