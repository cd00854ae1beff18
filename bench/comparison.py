"""Tables and plots of rqlstore beside its peers."""

import re
from collections.abc import Mapping
from statistics import geometric_mean

from .plot import plot_times
from .report import FOLDER, Report, figure, megabytes, milliseconds
from .timing import Load, Timing

OURS, VIRTUOSO = "rqlstore", "Virtuoso"
# A query is an outlier if it takes longer than this many times Virtuoso's time, plus this many seconds.
OUTLIER_FACTOR, OUTLIER_MARGIN = 5, 0.005


def report_loads(report: Report, title: str, loads: Mapping[str, Load], triples: int) -> None:
    report.table(f"{title}: loading {triples:,} triples",
                 ["System", "Seconds", "Time / rqlstore's", "Size, MB", "Bytes a triple"],
                 ([system, figure(load.seconds), figure(load.seconds / loads[OURS].seconds),
                   megabytes(load.size), figure(load.size / triples)] for system, load in loads.items()))


def report_queries(report: Report, title: str, results: Mapping[str, Mapping[str, Timing]]) -> None:
    """Takes each query's timings by system. The means are of the queries that every system answered."""
    systems = list(dict.fromkeys(system for times in results.values() for system in times))

    def row(name: str, rows: str, times: Mapping[str, Timing]) -> list[str]:
        ratio = figure(times[OURS].median / times[VIRTUOSO].median) if VIRTUOSO in times else "-"
        return [name, rows, *(milliseconds(times[it].median) if it in times else "-" for it in systems),
                ratio, *(milliseconds(times[it].first) if it in times else "-" for it in systems)]

    def rows_of(times: Mapping[str, Timing]) -> str:
        return " / ".join(f"{it:,}" for it in dict.fromkeys(each.rows for each in times.values()))

    common = {name: times for name, times in results.items() if len(times) == len(systems)}
    means = {system: Timing(0, geometric_mean(times[system].first for times in common.values()),
                            geometric_mean(times[system].median for times in common.values()))
             for system in systems}
    report.table(f"{title}: median and first executions, ms",
                 ["Query", "Rows", *systems, f"{OURS} / {VIRTUOSO}", *(f"{it}, first" for it in systems)],
                 [*(row(name, rows_of(times), times) for name, times in results.items()),
                  row("Geometric mean", "", means)])
    outliers = [name for name, times in common.items()
                if times[OURS].median > OUTLIER_FACTOR * times[VIRTUOSO].median + OUTLIER_MARGIN]
    report.write(f"{title}: over {OUTLIER_FACTOR} times Virtuoso's time plus {OUTLIER_MARGIN * 1000:.0f} ms: "
                 f"{', '.join(outliers) or 'none'}.")
    plot_times(FOLDER / f"{re.sub(r'[^a-z0-9]+', '-', title.lower()).strip('-')}.svg", title,
               {system: [times[system].median for times in common.values()] for system in systems}, VIRTUOSO)
