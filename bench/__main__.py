"""Benchmarks rqlstore on private servers. Tables go to the terminal, and with the plots to build/bench/."""

import argparse
import sys
from pathlib import Path

from . import chaos, directory, endpoint, formats, inference, joins, locks, lubm, scaling, soak, words
from . import shapes, shards, startup, workload_data, workloads, writers
from .directory_data import Directory
from .report import Report

# Those that take no arguments.
PLAIN = {
    "endpoint": endpoint,
    "formats": formats,
    "joins": joins,
    "locks": locks,
    "shapes": shapes,
    "soak": soak,
    "startup": startup,
    "words": words,
    "writers": writers
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)

    command = commands.add_parser("lubm", help=lubm.__doc__)
    command.add_argument("sizes", metavar="UNIVERSITIES", type=int, nargs="*", default=[10, 50])
    command.add_argument("--jena", action="store_true", help="run Jena TDB2 too")

    command = commands.add_parser("workloads", help=workloads.__doc__)
    names = [*workload_data.BESIDE_VIRTUOSO, workload_data.CLIFFS]
    command.add_argument("--only", nargs="+", choices=names, default=names)

    command = commands.add_parser("scaling", help=scaling.__doc__)
    command.add_argument("sizes", metavar="UNIVERSITIES", type=int, nargs="*", default=[1, 10, 50])

    command = commands.add_parser("directory", help=directory.__doc__)
    command.add_argument("--scale", type=float, default=1, help="a fraction of the papers' size")
    command.add_argument("--lubm", metavar="UNIVERSITIES", type=int, default=10,
                         help="the LUBM whose load rate is compared")
    command.add_argument("--only", nargs="+", choices=directory.PARTS, default=directory.PARTS)

    command = commands.add_parser("inference", help=inference.__doc__)
    command.add_argument("size", metavar="UNIVERSITIES", type=int, nargs="?", default=10)

    command = commands.add_parser("shards", help=shards.__doc__)
    command.add_argument("size", metavar="UNIVERSITIES", type=int, nargs="?", default=50)

    command = commands.add_parser("chaos", help=chaos.__doc__)
    command.add_argument("--seconds", type=float, default=600)

    for name, module in PLAIN.items():
        commands.add_parser(name, help=module.__doc__)

    command = commands.add_parser("generate", help="Only write the directory's files, for profiling.")
    command.add_argument("folder", type=Path, help="absolute, or relative to the checkout")
    command.add_argument("--scale", type=float, default=1, help="a fraction of the papers' size")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    if arguments.command == "generate":
        arguments.folder.mkdir(parents=True, exist_ok=True)
        Directory(arguments.scale).write(arguments.folder)
        return 0

    report = Report(arguments.command)
    if arguments.command == "lubm":
        for size in arguments.sizes:
            lubm.run(report, size, arguments.jena)
    elif arguments.command == "workloads":
        workloads.run(report, arguments.only)
    elif arguments.command == "scaling":
        scaling.run(report, arguments.sizes)
    elif arguments.command == "directory":
        directory.run(report, arguments.scale, arguments.lubm, arguments.only)
    elif arguments.command == "inference":
        inference.run(report, arguments.size)
    elif arguments.command == "shards":
        shards.run(report, arguments.size)
    elif arguments.command == "chaos":
        chaos.run(report, arguments.seconds)
    else:
        PLAIN[arguments.command].run(report)
    return 1 if report.faults else 0


sys.exit(main())
