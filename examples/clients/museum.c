// rqlstore from libpq.
#include <libpq-fe.h>
#include <stdio.h>
#include <stdlib.h>

static PGconn* db;

static void fail(const char* message) {
  fprintf(stderr, "%s\n", message);
  exit(EXIT_FAILURE);
}

static void print(PGresult* result) {
  if (PQresultStatus(result) == PGRES_FATAL_ERROR) fail(PQerrorMessage(db));
  for (int row = 0; row < PQntuples(result); ++row) {
    for (int column = 0; column < PQnfields(result); ++column) {
      printf("%s%c", PQgetvalue(result, row, column), column + 1 < PQnfields(result) ? '|' : '\n');
    }
  }
  PQclear(result);
}

static void load(const char* path) {
  FILE* file = fopen(path, "rb");
  if (file == NULL || fseek(file, 0, SEEK_END) != 0) fail("cannot open the file");
  const int size = (int)ftell(file);
  char* bytes = malloc(size);
  rewind(file);
  if (bytes == NULL || fread(bytes, 1, size, file) != (size_t)size) fail("cannot read the file");
  fclose(file);
  const char* values[] = {bytes};
  const int binary = 1;
  print(PQexecParams(db, "SELECT 'loaded', triples FROM rdf_load_bytes($1)", 1, NULL, values, &size, &binary,
                     0));
  free(bytes);
}

int main(void) {
  db = PQconnectdb("");
  if (PQstatus(db) != CONNECTION_OK) fail(PQerrorMessage(db));
  load("examples/museum/schema.rdf");
  load("examples/museum/data.ttl");

  const char* name = "Rodin";
  print(PQexecParams(
      db,
      "SELECT * FROM rql('select W, Y from {A}creates{W}.year{Y}, {A}last_name{N} where N = ?name',"
      " jsonb_build_object('name', $1::text))",
      1, NULL, &name, NULL, NULL, 0));

  // In single-row mode, libpq holds one row at a time.
  PQsendQuery(db, "SELECT * FROM rql('select N from Cubist.last_name{N} order by N')");
  PQsetSingleRowMode(db);
  for (PGresult* row = PQgetResult(db); row != NULL; row = PQgetResult(db)) print(row);

  print(PQexec(
      db,
      "CREATE TEMP TABLE loans ON COMMIT DROP AS SELECT 'http://example.org/waltz' AS work, 'Oslo' AS city;"
      "SELECT title, city FROM loans JOIN rql_rows('title') AS t(work text, title text) USING (work)"));
  PQfinish(db);
  return EXIT_SUCCESS;
}
