"""Debian's jars of Apache Jena, which the tests use too."""

import zipfile
from pathlib import Path

JARS = Path("/usr/share/java")
LIBRARIES = """
    caffeine commons-cli commons-codec commons-collections4 commons-compress commons-csv commons-io
    commons-lang3 dexx.collection gson guava httpclient httpclient-cache httpcore jackson-annotations
    jackson-core jackson-databind jakarta.json-api jsonld-java protobuf slf4j-api slf4j-nop jcl-over-slf4j
    thrift titanium-json-ld jena-*""".split()
MESSAGES = "org/apache/jena/ext/"


def class_path(scratch: Path) -> str:
    # Debian's build looks for its XML parser's messages under another name than the one they have.
    with zipfile.ZipFile(JARS / "jena-core.jar") as core:
        core.extractall(scratch, [name for name in core.namelist() if name.endswith(".properties")])
    jars = [jar for name in LIBRARIES for jar in JARS.glob(f"{name}.jar")]
    return ":".join(map(str, [scratch / MESSAGES, *jars]))
