import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.query.QueryExecutionFactory;
import org.apache.jena.query.ResultSet;
import org.apache.jena.system.Txn;
import org.apache.jena.tdb2.TDB2Factory;
import org.apache.jena.update.UpdateAction;

/** Speaks the protocol of main.cpp, for a TDB2 database that it opens in its own process. */
public final class JenaClient {
  private static long run(Dataset dataset, String statement) {
    if (statement.startsWith("INSERT")) {
      Txn.executeWrite(dataset, () -> UpdateAction.parseExecute(statement, dataset));
      return 0;
    }
    return Txn.calculateRead(dataset, () -> {
      try (QueryExecution execution = QueryExecutionFactory.create(statement, dataset)) {
        long rows = 0;
        for (ResultSet results = execution.execSelect(); results.hasNext(); rows++) {
          // TDB2 looks a term up only when it is asked for.
          results.nextBinding().forEach((variable, term) -> term.toString());
        }
        return rows;
      }
    });
  }

  /** Takes the database's folder. */
  public static void main(String[] arguments) throws IOException {
    Dataset dataset = TDB2Factory.connectDataset(arguments[0]);
    BufferedReader input =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    System.out.println("ready");
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String[] request = line.split(" ", 2);
      StringBuilder times = new StringBuilder();
      long rows = 0;
      for (int left = Integer.parseInt(request[0]); left > 0; left--) {
        long start = System.nanoTime();
        rows = run(dataset, request[1]);
        times.append(' ').append((System.nanoTime() - start) / 1e9);
      }
      System.out.println(rows + times.toString());
    }
  }
}
