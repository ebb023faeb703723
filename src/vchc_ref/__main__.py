"""`python -m vchc_ref` is the `vchc` command."""

from vchc_ref.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
