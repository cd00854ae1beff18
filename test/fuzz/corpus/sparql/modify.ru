WITH :g DELETE { ?s :p ?o } INSERT { GRAPH ?g { [] :q ?s } } USING NAMED :h WHERE { GRAPH ?g { ?s :p+ ?o } }
