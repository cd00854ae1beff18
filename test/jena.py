"""Runs Apache Jena from Debian's jars."""

import pathlib
import subprocess
import zipfile

JARS = """commons-cli commons-codec commons-compress commons-csv commons-io commons-lang3 dexx.collection gson
    guava httpclient httpclient-cache httpcore jackson-annotations jackson-core jackson-databind
    jakarta.json-api jsonld-java protobuf slf4j-api slf4j-nop jcl-over-slf4j thrift titanium-json-ld
    jena-*""".split()


def run_jena(folder, *arguments):
    jars = [str(jar) for name in JARS for jar in pathlib.Path("/usr/share/java").glob(name + ".jar")]
    # Debian's build looks for its XML parser's messages under another name than the one they have.
    with zipfile.ZipFile("/usr/share/java/jena-core.jar") as core:
        core.extractall(folder, [name for name in core.namelist() if name.endswith(".properties")])
    jars.append(str(folder / "org/apache/jena/ext"))
    return subprocess.run(["java", "-cp", ":".join(jars), *arguments], capture_output=True, text=True)
