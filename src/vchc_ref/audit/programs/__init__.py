"""What can be audited: a command, run once for each request or as a stream, and a Python callable."""
