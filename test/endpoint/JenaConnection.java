import org.apache.jena.rdfconnection.RDFConnection;
import org.apache.jena.rdfconnection.RDFConnectionRemote;

/** Uploads a file to the store at a URL, changes it and prints what it then holds. */
public final class JenaConnection {
  private JenaConnection() {
  }

  /** Takes the URL and the file. */
  public static void main(final String[] arguments) {
    try (RDFConnection store = RDFConnectionRemote.service(arguments[0]).queryEndpoint("sparql")
        .updateEndpoint("sparql").gspEndpoint("data").build()) {
      store.load(arguments[1]);
      store.put("http://example.org/g", arguments[1]);
      store.update("INSERT DATA { <a:s> <a:p> 'added' }");
      store.querySelect("SELECT ?o { ?s ?p ?o } ORDER BY ?o",
          row -> System.out.println(row.get("o")));
      System.out.println(store.queryAsk("ASK { GRAPH ?g { ?s ?p 'sent' } }"));
      System.out.println(store.queryConstruct("CONSTRUCT WHERE { ?s ?p ?o }").size());
      System.out.println(store.fetchDataset().getNamedModel("http://example.org/g").size());
      store.delete("http://example.org/g");
      System.out.println(store.fetch().size());
    }
  }
}
