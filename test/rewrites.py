"""The ways of running a query that must not change its answer."""

ALGEBRA = ["anti_joins", "known_constants", "value_joins", "split_joins", "wide_alternatives",
           "distinct_counts", "pushed_values"]
REWRITES = [*ALGEBRA, "triple_scans", "shapes", "pruned_join_search", "batches", "probes"]

# Even a small table is then worth reading in batches.
HASHING = {"seq_page_cost": "1000", "enable_nestloop": "off", "enable_indexscan": "off", "enable_sort": "off",
           "enable_bitmapscan": "off"}
PROBING = {"enable_hashjoin": "off", "enable_seqscan": "off", "enable_mergejoin": "off",
           "enable_material": "off"}
WAYS = [{}, HASHING, PROBING, *({"rqlstore.disabled_rewrites": name} for name in [*REWRITES, "all"])]


def choose(db, way):
    """Makes these the only settings that differ from their defaults, of those that any way has."""
    names = {name for each in WAYS for name in each}
    db.execute(";".join(f"SET {name} = '{way[name]}'" if name in way else f"RESET {name}"
                        for name in sorted(names | way.keys())))
