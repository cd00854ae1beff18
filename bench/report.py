"""Results as Markdown, printed as they come and saved under build/bench/."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

FOLDER = Path("build/bench")


def figure(number: float) -> str:
    """Three significant digits, or all of the whole ones."""
    return f"{number:,.0f}" if number >= 99.95 else f"{number:#.3g}"


def milliseconds(seconds: float) -> str:
    return figure(seconds * 1000)


def megabytes(size: float) -> str:
    return figure(size / 1e6)


def hardware() -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    cores = len(os.sched_getaffinity(0))
    model = processor[1] if processor else os.uname().machine
    return f"{cores} cores of {model}, {memory:.0f} GiB of memory."


class Report:
    def __init__(self, name: str) -> None:
        FOLDER.mkdir(parents=True, exist_ok=True)
        self._path = FOLDER / f"{name}.md"
        self._path.write_text("")
        self.faults = 0
        self.write(hardware())

    def write(self, paragraph: str) -> None:
        print(paragraph, end="\n\n", flush=True)
        with self._path.open("a", encoding="utf-8") as file:
            print(paragraph, end="\n\n", file=file)

    def table(self, title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        lines = [header, ["---", *["--:"] * (len(header) - 1)], *rows]
        self.write(f"## {title}")
        self.write("\n".join(f"| {' | '.join(map(str, line))} |" for line in lines))

    def fault(self, message: str) -> None:
        """Something that makes the figures worthless, as a missed target does not."""
        self.faults += 1
        self.write(f"**Fault:** {message}")

    def check_rows(self, what: str, rows: Mapping[str, int]) -> None:
        if len(set(rows.values())) > 1:
            self.fault(f"{what}: the numbers of rows differ: {dict(rows)}")
