PREFIXES = "@prefix : <http://e/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . "


def value(db, statement, parameters=None):
    return db.execute(statement, parameters).fetchone()[0]


def column(db, statement):
    return sorted(row[0] for row in db.execute(statement))


def load(db, turtle):
    return value(db, "SELECT added FROM rdf_load_text(%s)", [PREFIXES + turtle])


def problems(db, store=None):
    return db.execute("SELECT * FROM rdf_check(%s)", [store]).fetchall()


def messages_of(db):
    """A list that takes in the connection's notices and warnings from now on."""
    messages = []
    db.add_notice_handler(lambda notice: messages.append(notice.message_primary))
    return messages
