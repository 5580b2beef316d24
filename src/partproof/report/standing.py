"""What a set of results amounts to, in the words that every report and summary uses."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from partproof.report.wording import counted, money

Results = dict[str, Any]

_WORSE = ("pass", "inconclusive", "fail")


@dataclass(frozen=True)
class Standing:
    word: str
    #: "pass" only where everything was run and holds; else "partial", "inconclusive", "fail" or "error".
    tone: str
    sentences: tuple[str, ...]


def standing_of(results: Results) -> Standing:
    """Worked out from the checks and errors themselves as well, so that no slip elsewhere can show a pass."""
    verdicts = Counter(check["verdict"] for check in results["checks"])
    verdict = max([results["verdict"], *verdicts], key=_WORSE.index)
    errors, partial = results["errors"], bool(left_out(results))
    sentences = [
        *["The last edit could not be built, so its outputs show an earlier state."] * bool(results.get("stale")),
        *[f"{counted(len(errors), 'step')} could not be done, so these results are incomplete."] * bool(errors),
        _tally(verdicts, "" if not errors and not partial else " that ran"),
        *["Only some checks were run."] * (partial and bool(verdicts)),
    ]
    if results.get("edited") and not results.get("stale"):
        word, tone, sentences = "Out of date", "partial", ["Its files have changed since it was checked. Run it again."]
    elif results.get("stale"):
        word, tone = "Out of date", "error"
    elif errors:
        word, tone = "Fail, and not finished" if verdict == "fail" else "Not finished", "error"
    elif not verdicts:
        word, tone = "Not checked", "partial"
    elif verdict == "pass" and partial:
        word, tone = "Pass, in part", "partial"
    else:
        word, tone = verdict.capitalize(), verdict
    return Standing(word, tone, tuple(sentences))


def left_out(results: Results) -> list[str]:
    """The checks of the design that were not run. That of the drawings says nothing about the machine."""
    return [name for name in results.get("omitted", ()) if name != f"{results['name']}/drawings"]


def governing(check: Results) -> Results | None:
    """The requirement that decides the check."""
    return max(
        check.get("requirements", ()),
        key=lambda item: (_WORSE.index(item["verdict"]), item["utilisation"] or 0),
        default=None,
    )


def margin_of(requirement: Results | None) -> float | None:
    """One minus the utilisation. A limit of zero, as on a count of faults, is met or not but has no margin."""
    if requirement is None or requirement["utilisation"] is None or not requirement["limit"]:
        return None
    return float(1 - requirement["utilisation"])


def margin_of_check(check: Results) -> float | None:
    """The smallest of its requirements'. One that has no margin hides the others' if it is not met."""
    items = check.get("requirements", ())
    if (worst := governing(check)) and worst["verdict"] != "pass":
        items = [worst]
    return min((margin for margin in map(margin_of, items) if margin is not None), default=None)


def smallest_margin(results: Results) -> tuple[float, Results] | None:
    """With the check that has it."""
    margins = [(margin_of(item), check) for check in results["checks"] for item in check.get("requirements", ())]
    return min(((margin, check) for margin, check in margins if margin is not None), key=lambda p: p[0], default=None)


def mass_of(results: Results) -> float | None:
    """Of the assembly; for a machine without one, of its parts; for a study file, of what it studied."""
    if results["assembly"]:
        return float(results["assembly"]["mass_kg"])
    masses = [part["mass_kg"] for part in results.get("parts", ()) if part["process"] != "reference"]
    if masses and not results["errors"]:
        return float(sum(masses))
    studies = [check for check in results["checks"] if check["id"] == results["name"]]
    return studies[0]["values"].get("mass_kg") if studies else None


def cost_of(bom: Results | None) -> tuple[str, str]:
    """The sum, and a warning if it leaves something out."""
    if not bom or bom["cost"] is None:
        return "not priced", ""
    total, missing = money(bom["cost"], bom["currency"]), len(bom["missing_prices"])
    return (f"at least {total}", f"no price for {missing} of {len(bom['lines'])} items") if missing else (total, "")


def short_id(check: Results) -> str:
    return str(check["id"].rpartition("/")[2])


def _tally(verdicts: Counter[str], which: str) -> str:
    total, failed, open_ = verdicts.total(), verdicts["fail"], verdicts["inconclusive"]
    if not total:
        return "No check was run, so nothing is shown to hold."
    if not failed and not open_:
        return f"The one check{which} passes." if total == 1 else f"All {total} checks{which} pass."
    pieces = [
        *[f"{failed} fail{'s' * (failed == 1)}"] * bool(failed),
        *[f"{open_} {'is' if open_ == 1 else 'are'} inconclusive"] * bool(open_),
    ]
    return f"Of {counted(total, 'check')}, {' and '.join(pieces)}."
