"""What Graphviz makes of the DOT of random charts: no text lies on other text or on the border of a
composite state, no arc crosses a label, and an arc of a composite state ends on its border.

  SPECC_SEEDS  how many charts to try
"""
import json
import os
import shutil
import sys
import tempfile
from itertools import combinations
from pathlib import Path
from random import Random

import harness

sys.path.insert(0, str(harness.TESTS / "property"))
from chart_maker import random_chart  # noqa: E402
from chart_syntax import chart_text  # noqa: E402

SEEDS = range(1, 1 + int(os.environ.get("SPECC_SEEDS", 5)))
SLACK = 2  # points
CLASSES = """system Post is
  class sack is weight: integer; end;
  class van is state *out, home; extend out by state *driving, parked; end out; end;
  action park by v: van is when v.out.driving do -> v.out.parked; end;
  action come_back by v: van is when v.out do -> v.home; end;
  action leave by v: van; s: sack is when v.home do -> v.out; end;
end;
"""


def numbers(text):
    return [float(number) for number in text.split(",")]


def texts(item):
    """(text, left, bottom, right, top) for each piece that is drawn."""
    for step in item.get("_ldraw_", []):
        if step["op"] == "F":
            size = step["size"]
        elif step["op"] == "T" and step["text"].strip():
            x, y = step["pt"]
            left = x - step["width"] * {"l": 0, "c": 0.5, "r": 1}[step["align"]]
            yield step["text"], left, y, left + step["width"], y + 0.7 * size


def overlaps(a, b):
    return all(min(a[i + 2], b[i + 2]) - max(a[i], b[i]) > SLACK for i in (0, 1))


def holds(outer, inner, slack=SLACK):
    return all(outer[i] - slack <= inner[i] and inner[i + 2] <= outer[i + 2] + slack
               for i in (0, 1))


def ends(edge):
    """The tips of the arrowheads, or else the ends of the curve."""
    points = edge["pos"].split()
    tips = {point[0]: point[2:] for point in points if point[0] in "se"}
    curve = [point for point in points if point[0] not in "se"]
    return {"ltail": numbers(tips.get("s", curve[0])), "lhead": numbers(tips.get("e", curve[-1]))}


def curve_points(edge):
    for step in edge.get("_draw_", []):
        points = step["points"] if step["op"] == "b" else []
        for i in range(0, len(points) - 1, 3):
            for t in (n / 20 for n in range(21)):
                weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3]
                yield [sum(w * p[axis] for w, p in zip(weights, points[i:i + 4]))
                       for axis in (0, 1)]


def faults(graph):
    edges = graph.get("edges", [])
    clusters = {item["name"]: numbers(item["bb"]) for item in graph["objects"] if "bb" in item}
    pieces = [piece for item in graph["objects"] + edges for piece in texts(item)]
    for a, b in combinations(pieces, 2):
        if overlaps(a[1:], b[1:]):
            yield f"'{a[0]}' lies on '{b[0]}'"
    for name, box in clusters.items():
        for text, *place in pieces:
            if overlaps(box, place) and not holds(box, place):
                yield f"'{text}' lies on the border of {name}"
    # Graphviz does not lead edges round the names of clusters.
    labels = [piece for item in graph["objects"] if "bb" not in item for piece in texts(item)]
    for edge in edges:
        for x, y in curve_points(edge):
            for text, *place in labels:
                if holds(place, [x, y, x, y], -SLACK):
                    yield f"an arc crosses '{text}'"
        for end in {"ltail", "lhead"} & edge.keys():
            point, box = ends(edge)[end] * 2, clusters[edge[end]]
            if not holds(box, point) or holds(box, point, -SLACK):
                yield f"an arc misses the border of {edge[end]}"


def fault_of(path):
    drawn = harness.specc("draw", "-w", path)
    laid_out = harness.call(["dot", "-Tjson"], drawn.stdout)
    complaints = drawn.stderr + laid_out.stderr
    return complaints or "\n".join(set(faults(json.loads(laid_out.stdout)))) or None


def main():
    tap = harness.Tap()
    if not shutil.which("dot"):
        tap.skip("layout", "not installed: dot")
        tap.finish()
    tap.report("crossing", fault_of(harness.ROOT / "examples" / "firmware" / "crossing.spec"))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "chart.spec"
        path.write_text(CLASSES)
        tap.report("classes side by side", fault_of(path))
        for seed in SEEDS:
            path.write_text(chart_text(random_chart(Random(seed)).chart))
            tap.report(f"chart {seed}", fault_of(path))
    tap.finish()


if __name__ == "__main__":
    main()
