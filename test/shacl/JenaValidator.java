import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.shacl.ShaclValidator;

/** Prints the report for a file of shapes and a file of data. */
public class JenaValidator {
  public static void main(String[] files) {
    var report = ShaclValidator.get().validate(RDFDataMgr.loadGraph(files[0]), RDFDataMgr.loadGraph(files[1]));
    RDFDataMgr.write(System.out, report.getGraph(), Lang.NTRIPLES);
  }
}
