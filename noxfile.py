"""`python3 run.py test` runs the default sessions; `python3 run.py test -s NAME` runs one."""

import os
import sys

import nox

# run.py has already made the pinned environment, and a second one would cost minutes and gigabytes.
nox.options.default_venv_backend = "none"

# Tests run in parallel, so each keeps to one thread.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


def python(session: nox.Session, *arguments: str, **settings: str) -> None:
    session.run(sys.executable, *arguments, env=settings)


@nox.session
def lint(session: nox.Session) -> None:
    python(session, "-m", "ruff", "check", ".")
    python(session, "-m", "ruff", "format", "--check", ".")


@nox.session
def types(session: nox.Session) -> None:
    python(session, "-m", "mypy")


@nox.session
def layers(session: nox.Session) -> None:
    session.run(os.path.join(os.path.dirname(sys.executable), "lint-imports"))  # noqa: PTH118, PTH120


@nox.session
def tests(session: nox.Session) -> None:
    python(
        session,
        "-m",
        "pytest",
        "-n",
        "auto",
        "--maxprocesses",
        "4",
        "--dist",
        "loadfile",
        *session.posargs,
        **ONE_THREAD,
    )


@nox.session(default=False)
def slow(session: nox.Session) -> None:
    """Long property runs, resized machines, and installs into fresh environments."""
    python(session, "-m", "pytest", "-m", "slow", *session.posargs)
