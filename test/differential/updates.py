"""Changes that take triples away or rewrite them: RQL updates, rdf_remove and rdf_maintain."""

from dataclasses import dataclass
from typing import Any

from .model import DOMAIN, RANGE, SUBCLASS, SUBPROPERTY, TYPE, Model, term_syntax
from .random_data import RESOURCES, sort_of


@dataclass(frozen=True)
class Update:
    """A statement, and the triples that it should leave, as a function of the model before it."""
    statement: str
    result: Any

    def run(self, db):
        db.execute(self.statement)

    def apply(self, triples):
        return set(self.result(Model(triples)))

    def smaller(self):
        return ()

    def __str__(self):
        return self.statement + ";"


def rql_update(text, result):
    return Update(f"SELECT rql_update($${text}$$)", result)


def type_triples(model, resources, cls):
    return {(resource, TYPE, direct) for resource in resources for direct in model.with_descendants(cls)}


def remove_triple(rng, model):
    """Most often one of the schema."""
    candidates = sorted(model.triples, key=repr)
    of_schema = [triple for triple in candidates if triple[1] in (SUBCLASS, SUBPROPERTY, DOMAIN, RANGE)]
    triple = rng.choice(of_schema if of_schema and rng.random() < 0.8 else candidates)
    terms = ", ".join(f"$${term_syntax(term)}$$" for term in triple)
    return Update(f"SELECT rdf_remove({terms})", lambda model: model.triples - {triple})


def link_classes(rng, model):
    lower, upper = rng.choice(model.classes), rng.choice(model.classes)
    return rql_update(f"insert subClassOf(<{lower}>, <{upper}>)",
                      lambda model: model.triples | {(lower, SUBCLASS, upper)})


def delete_members(rng, model):
    cls, source = rng.choice(model.classes), rng.choice(model.classes)
    return rql_update(f"delete <{cls}>(X) from <{source}>{{X}}",
                      lambda model: model.triples - type_triples(model, model.extent(source), cls))


def delete_pairs(rng, model):
    prop, cls = rng.choice(model.properties), rng.choice(model.classes)
    return rql_update(
        f"delete <{prop}>(X, Y) from <{cls}>{{X}}.<{prop}>{{Y}}",
        lambda model: {triple for triple in model.triples if triple[0] not in model.extent(cls)
                       or triple[1] not in model.with_descendants(prop)})


def delete_resource(rng, model):
    doomed = rng.choice(RESOURCES + model.classes)
    return rql_update(f"delete Resource(<{doomed}>)",
                      lambda model: {triple for triple in model.triples if doomed not in triple})


def reclassify(rng, model):
    old, new = rng.choice(model.classes), rng.choice(model.classes)
    return rql_update(
        f"replace <{old}> <- <{new}>(X) from <{old}>{{X}}",
        lambda model: model.triples - type_triples(model, model.extent(old), old)
        | {(member, TYPE, new) for member in model.extent(old)})


def rename(rng, model):
    """To a name that is taken, so that the two merge."""
    sort = sort_of(rng.choice(model.properties))
    properties = [name for name in model.properties if sort_of(name) == sort]
    names = rng.choice([RESOURCES, model.classes, properties])
    old, new = rng.choice(names), rng.choice(names)
    return rql_update(f"replace Resource(<{old}> <- <{new}>)",
                      lambda model: {tuple(new if term == old else term for term in triple)
                                     for triple in model.triples})


def maintain(rng, _):
    return Update(f"SELECT rdf_maintain(table_limit => {rng.choice([0, 2, 6, 15, 300])})",
                  lambda model: model.triples)


def random_update(rng, model):
    makers = [remove_triple, remove_triple, remove_triple, link_classes, delete_members, delete_pairs,
              delete_resource, reclassify, rename, maintain]
    return rng.choice(makers)(rng, model)
