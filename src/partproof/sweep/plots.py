"""A sweep's plots."""

import io
import textwrap
from collections import Counter
from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from partproof.sweep.files import Row, axes_of

_STYLES: dict[str, dict[str, Any]] = {
    "pass": {"color": "#1a7f37", "marker": "o"},
    "inconclusive": {"color": "#b7791f", "marker": "s"},
    "fail": {"color": "#c62828", "marker": "x"},
}
_LABELS = {"mass_kg": "Mass, kg", "safety_factor": "Smallest safety factor", "margin": "Smallest margin"}
MOST_LABELS = 12
MOST_KEYS = 8


def plots(rows: Sequence[Row], keys: Sequence[str], name: str) -> dict[str, bytes]:
    tally = ", ".join(f"{count} {verdict}" for verdict, count in Counter(row["verdict"] for row in rows).items())
    title = _text(f"{name}: {tally}")
    return {"trade_off.png": _png(_trade_off(rows, keys), title), "by_key.png": _png(_by_key(rows, keys), title)}


def _trade_off(rows: Sequence[Row], keys: Sequence[str]) -> Figure:
    mass, strength = axes_of(rows)
    figure = Figure(figsize=(10, 5.5), layout="constrained")
    axes, side = figure.subplots(1, 2, width_ratios=(5, 2))
    side.set_axis_off()
    _scatter(axes, rows, mass, strength)
    if best := sorted((row for row in rows if row["best_trade_off"]), key=lambda row: row[mass]):
        line = [[row[name] for row in best] for name in (mass, strength)]
        axes.plot(*line, "o-", color="#1a7f37", markersize=12, fillstyle="none", linewidth=1, label="best trade-offs")
        lines = _lines("Variant", keys)
        for row in best[:: -(-len(best) // MOST_LABELS)]:
            label = _text(row["variant"])[:20]
            axes.annotate(label, (row[mass], row[strength]), (-8, 7), textcoords="offset points", ha="right")
            lines += _lines(str(row["variant"]), [_value(row.get(key, "–")) for key in keys])
        side.text(0, 1, _text("\n".join(lines)), va="top", fontsize=9, linespacing=1.5, in_layout=False)
    if axes.get_legend_handles_labels()[0]:
        axes.legend()
    return figure


def _lines(label: str, items: Sequence[str]) -> list[str]:
    return textwrap.wrap(f"{label}: {', '.join(items)}", 40, subsequent_indent="    ", max_lines=2, placeholder=" …")


def _by_key(rows: Sequence[Row], keys: Sequence[str]) -> Figure:
    shown = keys[:MOST_KEYS] or ["variant"]
    figure = Figure(figsize=(2 + 4 * len(shown), 6), layout="constrained")
    panels = figure.subplots(2, len(shown), squeeze=False, sharey="row", sharex="col")
    for column, key in enumerate(shown):
        for panel, quantity in zip(panels[:, column], axes_of(rows), strict=True):
            _scatter(panel, rows, key, quantity)
            panel.label_outer()
    if (legend := panels[1, 0].get_legend_handles_labels())[0]:
        figure.legend(*legend, loc="outside lower center", ncols=len(_STYLES))
    return figure


def _scatter(axes: Any, rows: Sequence[Row], x: str, y: str) -> None:
    usable = [row for row in rows if row["verdict"] in _STYLES and None not in (row.get(x), row.get(y))]
    names = [] if all(type(row[x]) in (int, float) for row in usable) else [_value(row[x]) for row in usable]
    places = {name: place for place, name in enumerate(dict.fromkeys(names))}
    for verdict, style in _STYLES.items():
        if chosen := [row for row in usable if row["verdict"] == verdict]:
            along = [places[_value(row[x])] if places else row[x] for row in chosen]
            axes.scatter(along, [row[y] for row in chosen], label=verdict, **style)
    axes.margins(0.08)
    if places:
        axes.set_xticks(range(len(places)), map(_text, places), rotation=30 * (len(places) > 3))
        axes.set_xlim(-0.5, len(places) - 0.5)
    if y == "margin":
        axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set(xlabel=_LABELS.get(x, x), ylabel=_LABELS.get(y, y), axisbelow=True)
    axes.grid(alpha=0.3)


def _value(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def _text(value: object) -> str:
    return str(value).replace("$", r"\$")  # matplotlib would read mathematics between two of them


def _png(figure: Figure, title: str) -> bytes:
    figure.suptitle(title)
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=120, metadata={"Software": None})
    return stream.getvalue()
