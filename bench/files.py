"""Where the benchmarks keep their files."""

import os
from collections.abc import Sequence
from pathlib import Path


def cluster_folder() -> Path:
    return Path(os.environ["PGHOST"]).parent


def server_user() -> tuple[int, int]:
    """The user and group that the servers run as, which is never root."""
    owner = (cluster_folder() / "data").stat()
    return owner.st_uid, owner.st_gid


def work_folder(name: str) -> Path:
    """A folder that the servers can read, and that goes when the cluster does."""
    folder = cluster_folder() / "bench" / name
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def files_in(paths: Sequence[Path]) -> list[Path]:
    return [file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])]
