"""A sweep's plots."""

import io
from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

from partproof.sweep.files import Row, axes_of

_STYLES: dict[str, dict[str, Any]] = {
    "pass": {"color": "#1a7f37", "marker": "o"},
    "inconclusive": {"color": "#b7791f", "marker": "s"},
    "fail": {"color": "#c62828", "marker": "x"},
}
_LABELS = {"mass_kg": "Mass, kg", "safety_factor": "Smallest safety factor", "margin": "Smallest margin"}
MOST_LABELS = 12


def plots(rows: Sequence[Row], keys: Sequence[str], title: str) -> dict[str, bytes]:
    mass, strength = axes_of(rows)
    trade_off = Figure(figsize=(8, 5), layout="constrained")
    axes = trade_off.subplots()
    _scatter(axes, rows, mass, strength)
    if best := sorted((row for row in rows if row["best_trade_off"]), key=lambda row: row[mass]):
        line = [[row[name] for row in best] for name in (mass, strength)]
        axes.plot(*line, "o-", color="#1a7f37", markersize=12, fillstyle="none", linewidth=1, label="best trade-offs")
        for row in best[:: -(-len(best) // MOST_LABELS)]:
            axes.annotate(
                _text(row["variant"]), (row[mass], row[strength]), (-8, 9), textcoords="offset points", ha="right"
            )
    axes.set_title(_text(title))
    if axes.get_legend_handles_labels()[0]:
        axes.legend()

    shown = keys[:8]
    by_key = Figure(figsize=(1 + 4 * len(shown), 6), layout="constrained")
    panels = by_key.subplots(2, len(shown), squeeze=False, sharey="row", sharex="col")
    for column, key in enumerate(shown):
        for panel, quantity in zip(panels[:, column], (mass, strength), strict=True):
            _scatter(panel, rows, key, quantity)
    return {"trade_off.png": _png(trade_off), "by_key.png": _png(by_key)}


def _scatter(axes: Any, rows: Sequence[Row], x: str, y: str) -> None:
    usable = [row for row in rows if row["verdict"] in _STYLES and None not in (row.get(x), row.get(y))]
    numeric = all(isinstance(row[x], int | float) for row in usable)
    for verdict, style in _STYLES.items():
        if chosen := [row for row in usable if row["verdict"] == verdict]:
            places = [row[x] if numeric else _text(row[x]) for row in chosen]
            axes.scatter(places, [row[y] for row in chosen], label=verdict, **style)
    axes.set(xlabel=_LABELS.get(x, x), ylabel=_LABELS.get(y, y))
    axes.grid(alpha=0.3)


def _text(value: object) -> str:
    return str(value).replace("$", r"\$")  # matplotlib would read mathematics between two of them


def _png(figure: Figure) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=120, metadata={"Software": None})
    return stream.getvalue()
