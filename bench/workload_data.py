"""The data and queries of ../shared/workloads."""

import csv
import lzma
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from .files import work_folder

SOURCE = Path("../shared/workloads")
BESIDE_VIRTUOSO = ["bsbm", "watdiv", "sp2b-rpq", "nomisma"]
CLIFFS = "cliffs"


@dataclass(frozen=True)
class Query:
    name: str
    sparql: str
    rows: Optional[int]
    value: Optional[str]  # The only cell.


def queries(workload: str) -> list[Query]:
    def known(cell: str) -> Optional[str]:
        return None if cell == "-" else cell

    with (SOURCE / workload / "queries.tsv").open(encoding="utf-8") as lines:
        return [Query(row["id"], row["sparql"], int(row["rows"]) if known(row["rows"]) else None,
                      known(row.get("value", "-")))
                for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)]


def unpack(workload: str) -> Path:
    """The N-Triples, where the servers can read them."""
    archive = SOURCE / workload / "data.nt.xz"
    if not archive.exists():
        raise SystemExit(f"bench: needs {archive}")
    path = work_folder("workloads") / f"{workload}.nt"
    with lzma.open(archive) as packed, path.open("wb") as plain:
        shutil.copyfileobj(packed, plain)
    return path
