import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.StringJoiner;

/** rqlstore from JDBC. */
public final class Museum {
  private static void print(ResultSet rows) throws SQLException {
    while (rows.next()) {
      StringJoiner line = new StringJoiner("|");
      for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
        line.add(rows.getString(column));
      }
      System.out.println(line);
    }
  }

  /** Connects as the PG* variables say. */
  public static void main(String[] arguments) throws IOException, SQLException {
    Map<String, String> env = System.getenv();
    String url = "jdbc:postgresql://%s:%s/%s?prepareThreshold=0".formatted(
        env.getOrDefault("PGHOST", "localhost"), env.getOrDefault("PGPORT", "5432"),
        env.get("PGDATABASE"));
    try (Connection db = DriverManager.getConnection(url, env.get("PGUSER"), env.get("PGPASSWORD"));
        Statement statement = db.createStatement();
        PreparedStatement load =
            db.prepareStatement("SELECT 'loaded', triples FROM rdf_load_bytes(?)");
        // JDBC leaves a question mark alone inside a string constant.
        PreparedStatement works = db.prepareStatement(
            "SELECT * FROM rql('select W, Y from {A}creates{W}.year{Y}, {A}last_name{N}"
                + " where N = ?name', jsonb_build_object('name', ?))")) {
      for (String name : new String[] {"schema.rdf", "data.ttl"}) {
        load.setBytes(1, Files.readAllBytes(Path.of("examples/museum", name)));
        print(load.executeQuery());
      }

      works.setString(1, "Rodin");
      print(works.executeQuery());

      // Within a transaction, a fetch size makes the driver read a batch at a time.
      db.setAutoCommit(false);
      statement.setFetchSize(100);
      print(statement.executeQuery(
          "SELECT * FROM rql('select N from Cubist.last_name{N} order by N')"));

      statement.execute("CREATE TEMP TABLE loans ON COMMIT DROP AS"
          + " SELECT 'http://example.org/waltz' AS work, 'Oslo' AS city");
      print(statement.executeQuery("SELECT title, city FROM loans"
          + " JOIN rql_rows('title') AS t(work text, title text) USING (work)"));
      db.commit();
    }
  }
}
