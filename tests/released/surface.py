"""What a program can rely on, as lines of text. `python -m tests.released.surface` prints them."""

import argparse
import contextlib
import importlib
import inspect
import io
import json
import sys
import tempfile
from pathlib import Path
from unittest import mock

from vchc_ref.checker.cli import main as verify_main
from vchc_ref.cli import main

CLINICS = str(Path(__file__).parents[2] / "docs" / "examples" / "clinics.json")
COMMANDS = ("solve", "optimize", "tighten", "explain", "export", "convert", "audit", "certify", "fuzz")
REFERENCE = [sys.executable, "-m", "vchc_ref.testing.reference"]


def parameters(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        required = parameter.default is parameter.empty
        yield f"{name} {'requires' if required else 'takes'} {parameter.name}"
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"{name} has {parameter.name} at {position}"
        if isinstance(parameter.default, int | str):
            yield f"{name} defaults to {parameter.name}={parameter.default!r}"


def names():
    for module in map(importlib.import_module, ("vchc_ref", "vchc_ref.checker", "vchc_ref.testing")):
        for short in module.__all__:
            name, value = f"{module.__name__}.{short}", getattr(module, short)
            yield name
            if not (isinstance(value, type) and issubclass(value, Exception)):
                yield from parameters(name, value)
            if isinstance(value, type):
                yield from (f"{name}.{member}" for member in vars(value) if member[0] != "_")


def flags(name, run, arguments):
    help_shown = mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True)
    with help_shown as shown, contextlib.suppress(SystemExit):
        run([*arguments, "--help"])
    for action in shown.call_args[0][0]._actions:
        for flag in action.option_strings:
            yield f"{name} {'requires' if action.required else 'takes'} {flag}"
            yield from (f"{name} takes {flag} {choice}" for choice in action.choices or ())


def keys(name, value):
    if isinstance(value, list):
        for item in value:
            yield from keys(f"{name}[]", item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{name}.{key}"
            yield from keys(f"{name}.{key}", item)


def printed(run, *arguments):
    output = io.TextIOWrapper(io.BytesIO())
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(io.StringIO()):
        code = run([*arguments])
    output.flush()
    return {f"exit {code}": json.loads(output.buffer.getvalue())}


def documents(folder):
    certificate, search = f"{folder}/cert.json", ["--json", "--out", folder, "--examples"]
    yield "solve", printed(main, "solve", CLINICS, "--json", "-o", certificate)
    yield "certificate", json.loads(Path(certificate).read_bytes())
    yield "verify", printed(verify_main, "--json", certificate)
    yield "verify", printed(verify_main, "--json", "-k", "3", certificate)
    yield "optimize", printed(main, "optimize", CLINICS, "--json", "-o", certificate)
    yield "verify", printed(verify_main, "--json", "--level", "optimum", certificate)
    ladder = ["--scale", "20", "--same-dual", "--stream", "--", *REFERENCE]
    yield "audit", printed(main, "audit", *search, "0", *ladder)
    yield "audit", printed(main, "audit", "--json", "--instances", CLINICS, "--stream", "--", *REFERENCE)
    yield (
        "audit",
        printed(main, "audit", *search, "2", "--stream", "--", *REFERENCE, "--engine", "incremental"),
    )
    yield "audit", printed(main, "audit", *search, "0", "--", "echo", "{}")
    yield (
        "fuzz",
        printed(main, "fuzz", *search, "300", "--claim", "published-ratio", "-k", "8", "--max-rank", "2"),
    )


def surface():
    lines = {*names(), *flags("vchc-verify", verify_main, [])}
    for command in COMMANDS:
        lines.update(flags(f"vchc {command}", main, [command]))
    with tempfile.TemporaryDirectory() as folder:
        for name, document in documents(folder):
            lines.update(keys(f"JSON of {name}", document))
    return lines


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
