"""`python -m vchc_ref.checker`, the same command as `vchc-verify`."""

from .cli import main

raise SystemExit(main())
