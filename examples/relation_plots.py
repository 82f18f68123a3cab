"""Draw the manual's pictures of congruences and inequalities. The argument is the folder to write them to."""

import sys
from pathlib import Path

from matplotlib.figure import Figure

from sage_riordan import riordan_arrays, riordan_series

folder = Path(sys.argv[1])

figure = Figure(figsize=(8, 3.4), layout="constrained")
left, right = figure.subplots(1, 2, width_ratios=[3, 2])
machine = riordan_series.Catalan().modulo(4).automaton()
places = {state: (i, 0) for i, state in enumerate(machine.states())}
for state, place in places.items():
    circle = {"boxstyle": "circle,pad=0.6", "facecolor": "white"}
    left.text(*place, state.color, ha="center", va="center", size=13, bbox=circle)
    for target, (x, _) in places.items():
        digits = ", ".join(str(t.word_in[0]) for t in state.transitions if t.to_state == target)
        gap = x - place[0]
        ends, bend = (
            (((x - 0.1, 0.14), (x + 0.1, 0.14)), 2.5)
            if not gap
            else ((place, (x, 0)), 0.4 * (gap > 1))
        )
        if digits:
            arrow = {
                "arrowstyle": "->",
                "connectionstyle": f"arc3,rad={bend}",
                "shrinkA": 17 * bool(gap),
                "shrinkB": 17 * bool(gap),
            }
            left.annotate("", ends[bool(gap)], ends[not gap], arrowprops=arrow)
            left.text(
                x - gap / 2,
                0.46 if not gap else 0.06 - bend * gap / 2 - 0.2 * (gap > 1),
                digits,
                ha="center",
            )
left.annotate("", (0, 0), (-0.5, 0), arrowprops={"arrowstyle": "->", "shrinkB": 17})
left.set(xlim=(-0.5, len(places) - 0.6), ylim=(-1, 1), aspect="equal")
right.imshow(
    riordan_arrays.Catalan().plot(243, modulus=3)[0].xy_data_array, cmap="Blues", vmin=-0.2
)
for axes in (left, right):
    axes.axis("off")
figure.savefig(folder / "congruences.png", dpi=110)

figure = Figure(figsize=(6, 3.4), layout="constrained")
axes, terms, indices = figure.subplots(), riordan_series.Motzkin()[:3001], range(60, 3000)
axes.semilogx(
    indices, [float(terms[n + 1] / terms[n]) for n in indices], label="Motzkin(n + 1)/Motzkin(n)"
)
axes.axhline(3, color="black", linewidth=0.8)
axes.axhline(2.99, color="grey", linewidth=0.8, linestyle="--")
axes.annotate("n = 448", (448, 2.99), (600, 2.97), arrowprops={"arrowstyle": "->"})
axes.set(xlabel="n")
axes.legend(frameon=False, loc="lower right")
figure.savefig(folder / "inequalities.png", dpi=110)
