"""Small documents, and the N-Triples that they mean."""

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"
PREFIX = "@prefix : <http://e/> .\n"


def rdfxml(body, prolog=""):
    return f'{prolog}<rdf:RDF xmlns:rdf="{RDF}" xmlns="http://e/">\n{body}\n</rdf:RDF>\n'


def about_s(properties, prolog=""):
    return rdfxml(f'<rdf:Description rdf:about="http://e/s">{properties}</rdf:Description>', prolog)


def triple(object, subject="s", predicate="p"):
    return f"<http://e/{subject}> <http://e/{predicate}> {object} ."
