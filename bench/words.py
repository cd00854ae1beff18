"""Word search on Nomisma beside Virtuoso's bif:contains."""

from contextlib import ExitStack

from . import postgres, workload_data
from .comparison import OURS, VIRTUOSO, report_queries
from .report import Report, figure
from .timing import NEW_SPARQL, measure_in_turn, seconds_of
from .virtuoso import IN_GRAPH, sparql, start_virtuoso

PROLOGUE = "PREFIX skos: <http://www.w3.org/2004/02/skos/core#> PREFIX nmo: <http://nomisma.org/ontology#> "
# A name, the property, our search and Virtuoso's, and what else the query says.
SEARCHES = [
    ("a rare label", "prefLabel", "denarius", "denarius", ""),
    ("a label in many languages", "prefLabel", "alexandria", "alexandria", ""),
    ("a prefix", "prefLabel", "antio*", "'antio*'", ""),
    ("two words", "definition", "silver denomination", "silver AND denomination", ""),
    ("either word", "definition", "electrum OR billon", "electrum OR billon", ""),
    ("a phrase", "definition", '\\"roman emperor\\"', "'roman emperor'", ""),
    ("a frequent word", "definition", "ancient", "ancient", ""),
    ("a word and a class", "definition", "sicily", "sicily", "?s a nmo:Mint"),
    ("a word and a label", "definition", "thrace", "thrace", '?s skos:prefLabel ?n FILTER (LANG(?n) = "en")'),
]
BY_CASE = 'SELECT ?s { ?s skos:prefLabel ?l FILTER (LCASE(STR(?l)) = "denarius") }'


def run(report: Report) -> None:
    postgres.restart(large_buffers=False)
    path = workload_data.unpack("nomisma")
    queries = {name: (f'SELECT * {{ (?s [] ?l) text:query (skos:{property_} "{ours}") . {rest} }}',
                      f'SELECT * {{ ?s skos:{property_} ?l . ?l bif:contains "{theirs}" . {rest} }}')
               for name, property_, ours, theirs, rest in SEARCHES}
    with ExitStack() as stack:
        virtuoso = stack.enter_context(start_virtuoso())
        virtuoso.load([path])
        database = stack.enter_context(postgres.new_store("words"))
        database.load([path])
        builds = {
            OURS: seconds_of(lambda: database.execute("SELECT rdf_index_text()")),
            VIRTUOSO: seconds_of(lambda: virtuoso.execute(
                "DB.DBA.RDF_OBJ_FT_RULE_ADD(null, null, 'all')", "DB.DBA.VT_INC_INDEX_DB_DBA_RDF_OBJ()",
                "checkpoint"))}
        database.vacuum()
        ours, theirs = stack.enter_context(database.client()), stack.enter_context(virtuoso.client())
        results = {name: measure_in_turn({
            OURS: (ours, postgres.sparql(NEW_SPARQL.format(PROLOGUE + our_text))),
            VIRTUOSO: (theirs, sparql(IN_GRAPH + NEW_SPARQL.format(PROLOGUE + their_text)))})
            for name, (our_text, their_text) in {**queries, "ignoring case": (BY_CASE, BY_CASE)}.items()}
    report.table("Indexing the words of all literals", ["System", "Seconds"],
                 ([system, figure(seconds)] for system, seconds in builds.items()))
    report_queries(report, "Word search", {name: results[name] for name in queries})
    report_queries(report, "A label in any case", {"ignoring case": results["ignoring case"]})
