"""Bar charts of query times."""

import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

COLOURS = ["#0072b2", "#e69f00", "#999999", "#009e73"]


def plot_times(path: Path, title: str, queries: Sequence[str], seconds: Mapping[str,
                                                                                Sequence[float]]) -> None:
    """Draws a group of bars for each query, with a bar for each system."""
    data = "\n".join(" ".join([f'"{query}"', *(str(times[row] * 1000) for times in seconds.values())])
                     for row, query in enumerate(queries))
    bars = ", ".join(f"$times using {column}:xtic(1) title '{system}' linecolor rgb '{colour}'"
                     for column, (system, colour) in enumerate(zip(seconds, COLOURS), 2))
    script = f"""
$times << END
{data}
END
set terminal svg size 900,380 font 'sans-serif,13' background 'white' noenhanced
set title '{title}'
set ylabel 'median time, ms'
set logscale y
set grid ytics
set border 3
set tics nomirror
set xtics scale 0
set xrange [-0.6:{len(queries) - 0.4}]
set key below
set style data histograms
set style histogram gap 1
set style fill solid noborder
plot {bars}
"""
    path.write_bytes(subprocess.check_output(["gnuplot"], input=script.encode()))
