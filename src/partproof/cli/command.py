"""What the commands that run steps share: the common options, and how a failure is recorded."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields
from functools import wraps
from typing import Any

import typer

from partproof.cli.options import Common
from partproof.cli.outcome import print_json, write_summaries
from partproof.core.errors import PartproofError, ToolError
from partproof.pipeline.results import combined, refusal


def with_common(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the common options, gathered in its first argument."""
    shared = [
        inspect.Parameter(field.name, inspect.Parameter.KEYWORD_ONLY, default=field.default, annotation=field.type)
        for field in fields(Common)
    ]
    parameters = [*list(inspect.signature(command).parameters.values())[1:], *shared]

    @wraps(command)
    def wrapper(**given: Any) -> None:
        common = Common(**{parameter.name: given.pop(parameter.name) for parameter in shared})
        try:
            command(common, **given)
        except typer.Exit:
            raise
        except (Exception, KeyboardInterrupt) as error:
            _record(common, error if isinstance(error, PartproofError) else ToolError(f"The run stopped: {error!r}"))
            raise

    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def _record(common: Common, error: PartproofError) -> None:
    """A script that reads --json, --junit or --summary must see this failure, and never the last run's pass."""
    try:
        write_summaries(common, [refusal(error)])
    except OSError:
        for path in filter(None, (common.junit, common.summary)):
            with suppress(OSError):
                if path.is_file() and not path.is_symlink():
                    path.unlink()
    if common.json:
        print_json(combined([refusal(error)], {"run": 0, "cached": 0}))
