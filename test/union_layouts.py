"""Unions of local stores, laid out in several ways, under the name of the current store."""

# For each set, its number of shards.
LAYOUTS = [(3,), (1, 1), (2, 1), (1,), (2, 2, 1)]


def create_union(db, layout, table_limit=None):
    """Returns the stores of each set."""
    sets = [[f"set{number}_{shard}" for shard in range(shards)] for number, shards in enumerate(layout)]
    for stores in sets:
        for shard, store in enumerate(stores, 1):
            db.execute("SELECT rdf_create_store(%s, %s::integer, %s::integer, %s::integer)",
                       [store, shard, len(stores), table_limit])
    db.execute("SELECT rdf_create_union('rdf', %s)", [[store for stores in sets for store in stores]])
    return sets


def spread(rng, sets, items):
    """Gives each store its items. Each goes to one set at least, so a set may lack a part of the schema."""
    shares = [[] for _ in sets]
    for item in items:
        for share in rng.sample(shares, 2 if len(shares) > 1 and rng.random() < 0.2 else 1):
            share.append(item)
    return [(store, share) for stores, share in zip(sets, shares) for store in stores]
