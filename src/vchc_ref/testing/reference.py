"""Our solver behind the audit protocol: `python -m vchc_ref.testing.reference [--engine NAME]`.

It answers each line of its input, so it serves with and without `--stream`.
"""

import argparse
import gc
import json
import sys

from vchc_ref.audit.programs.protocol import read_request
from vchc_ref.core.algorithm import ENGINES
from vchc_ref.core.support.errors import InputError
from vchc_ref.solving.api import solve

_LONG_REQUEST = 2**19
"""From here on, the writer of certificate files is the faster."""


def main() -> None:
    parser = argparse.ArgumentParser(description="Answer audit requests, a line for a line.")
    parser.add_argument("--engine", choices=ENGINES, default=ENGINES[0], help="default %(default)s")
    engine = parser.parse_args().engine
    gc.disable()  # Requests and answers hold no cycles, and it would walk them again and again.
    for number, line in enumerate(sys.stdin.buffer, 1):
        try:
            case = read_request(line, f"request {number}")
        except InputError as error:
            parser.exit(2, f"error: {error}\n")
        result = solve(*case, engine=engine)
        if len(line) < _LONG_REQUEST:
            print(json.dumps(result.to_dict()), flush=True)
        else:
            print(result.to_bytes().decode().replace("\n", ""), flush=True)


if __name__ == "__main__":
    main()
