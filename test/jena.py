"""Runs Apache Jena from Debian's jars."""

import subprocess

from bench.jena_jars import class_path


def run_jena(folder, *arguments):
    return subprocess.run(["java", "-cp", class_path(folder), *arguments], capture_output=True, text=True)
