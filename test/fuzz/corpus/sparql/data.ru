INSERT DATA { :a :p _:b GRAPH :g { [] :n 1 } }; DELETE DATA { :a :p true }; DELETE WHERE { ?s :p ?o }
