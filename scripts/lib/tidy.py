"""Runs clang-tidy on FILE... -- FLAG...

Most of its time goes to the standard headers, so it is given the files of a folder several at a time.
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

MOST_BYTES = 60_000
PRIVATE = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
NAME = re.compile(r"^(?:(?:class|struct|enum class|enum) (\w+)|\w[^\n(=]*?(\w+)(?: =|[(\[{;]))", re.MULTILINE)


def private_names(path: Path) -> set[str]:
    text = path.read_text(encoding="utf-8")
    names = {"".join(groups) for part in PRIVATE.findall(text) for groups in NAME.findall(part)}
    return names | set(re.findall(r"\b(main|LLVMFuzzerTestOneInput)\(", text))


def batches(paths: list[Path]) -> list[list[Path]]:
    """No two files of a batch define the same name, as far as a pattern can tell."""
    made: list[tuple[list[Path], set[str]]] = []
    for path in sorted(paths):
        names = private_names(path)
        for files, taken in made:
            if files[0].parent == path.parent and not names & taken and size_of([*files, path]) <= MOST_BYTES:
                files.append(path)
                taken |= names
                break
        else:
            made.append(([path], names))
    return sorted((files for files, _ in made), key=size_of, reverse=True)


def size_of(files: list[Path]) -> int:
    return sum(file.stat().st_size for file in files)


def faults_of(files: list[Path], flags: list[str]) -> str:
    included = [word for file in files[1:] for word in ("-include", str(file))]
    run = subprocess.run(["clang-tidy", "--quiet", "--checks=-bugprone-suspicious-include", str(files[0]),
                          "--", *flags, *included], capture_output=True, text=True)
    if len(files) > 1 and "clang-diagnostic-error" in run.stdout:
        half = len(files) // 2
        return faults_of(files[:half], flags) + faults_of(files[half:], flags)
    return "" if run.returncode == 0 else run.stdout + run.stderr


def main() -> int:
    dashes = sys.argv.index("--")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as threads:
        faults = "".join(threads.map(lambda files: faults_of(files, sys.argv[dashes + 1:]),
                                     batches([Path(name) for name in sys.argv[1:dashes]])))
    print(faults, end="")
    return 1 if faults else 0


sys.exit(main())
