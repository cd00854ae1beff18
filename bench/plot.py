"""Plots of query times."""

import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

COLOURS = ["#0072b2", "#e69f00", "#999999", "#009e73"]


def plot_times(path: Path, title: str, seconds: Mapping[str, Sequence[float]], peer: str) -> None:
    """Draws a point for each query and system, against the peer's time for that query."""
    others = [system for system in seconds if system != peer]
    rows = zip(*(seconds[system] for system in [peer, *others]))
    data = "\n".join(" ".join(str(time * 1000) for time in row) for row in rows)
    least, *_, most = sorted(time * 1000 for times in seconds.values() for time in times)
    points = ", ".join(f"$times using 1:{column} title '{system}' pointtype 7 pointsize 0.5 lc rgb '{colour}'"
                       for column, (system, colour) in enumerate(zip(others, COLOURS), 2))
    script = f"""
$times << END
{data}
END
set terminal svg size 400,400 font 'sans-serif,13' background 'white' noenhanced
set title '{title}'
set xlabel '{peer}, ms'
set ylabel 'ms'
set logscale xy
set xrange [{least / 2}:{most * 2}]
set yrange [{least / 2}:{most * 2}]
set border 3
set tics nomirror
unset mxtics
unset mytics
set samples 2
set key top left Left reverse samplen 1
plot x notitle lc rgb '#bbbbbb', {points}
"""
    path.write_bytes(subprocess.check_output(["gnuplot"], input=script.encode()))
