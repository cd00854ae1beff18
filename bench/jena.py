"""Apache Jena's TDB2, from Debian's jars. It is queried inside the client's process."""

import contextlib
import shutil
import statistics
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import ContextManager

from .files import files_in, work_folder
from .jena_jars import class_path
from .timing import Client, Load, seconds_of, start_client


class Jena:
    def __init__(self, folder: Path) -> None:
        self._database = folder / "tdb2"
        self._java = ["java", "-Xmx2g", "-cp", class_path(folder)]

    def client(self) -> ContextManager[Client]:
        return start_client(*self._java, "bench/client/JenaClient.java", str(self._database))

    def load(self, paths: Sequence[Path]) -> Load:
        files = [str(file) for file in files_in(paths)]
        command = [*self._java, "tdb2.tdbloader", "--quiet", f"--loc={self._database}", *files]
        seconds = seconds_of(lambda: subprocess.run(command, check=True))
        # TDB2's files are sparse.
        return Load(seconds, sum(file.stat().st_blocks * 512 for file in self._database.rglob("*")))

    def validate(self, shapes: Path, data: Path) -> tuple[int, float]:
        """The number of results, and the median seconds, without those of reading the files."""
        output = subprocess.check_output([*self._java, "bench/client/JenaShacl.java", shapes, data],
                                         text=True)
        return int(output.split()[0]), statistics.median(map(float, output.split()[1::2]))

    def update(self, updates: Sequence[str]) -> None:
        with self.client() as client:
            client.run(" ; ".join(updates))


@contextlib.contextmanager
def new_jena() -> Iterator[Jena]:
    folder = work_folder("jena")
    try:
        yield Jena(folder)
    finally:
        shutil.rmtree(folder)
