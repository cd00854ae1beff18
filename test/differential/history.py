"""The changes that build a store. Each kind can run on the server, and apply to a set of triples."""

from dataclasses import dataclass, replace
from typing import Optional

from .model import ntriples
from .random_data import random_triples


@dataclass(frozen=True)
class Load:
    triples: tuple
    graph: Optional[str] = None

    def run(self, db):
        db.execute("SELECT rdf_load_text(%s, format => 'ntriples', graph => %s)",
                   [ntriples(self.triples), self.graph])

    def apply(self, triples):
        return triples | set(self.triples)

    def smaller(self):
        """Versions of this change that lack a half, then a quarter, and so on."""
        size = len(self.triples)
        while size:
            for start in range(0, len(self.triples), size):
                yield replace(self, triples=self.triples[:start] + self.triples[start + size:])
            size //= 2

    def __str__(self):
        graph = f", graph => '{self.graph}'" if self.graph else ""
        return f"SELECT rdf_load_text($$\n{ntriples(self.triples)}$$, format => 'ntriples'{graph});"


def random_history(rng):
    """A random store's triples in random order, cut into loads that overlap a little."""
    triples = random_triples(rng)
    rng.shuffle(triples)
    cuts = [0, *sorted(rng.sample(range(1, len(triples)), rng.randint(0, 5))), len(triples)]
    graphs = [None, None, "http://example.org/g"]
    return [Load((*triples[start:end], *rng.sample(triples, 3)), rng.choice(graphs))
            for start, end in zip(cuts, cuts[1:])]
