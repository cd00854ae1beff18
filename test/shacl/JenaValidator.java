import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.shacl.ShaclValidator;

/** Jena's SHACL validator. */
public class JenaValidator {
  /** Prints the report for a file of shapes and a file of data. */
  public static void main(String[] files) {
    var shapes = RDFDataMgr.loadGraph(files[0]);
    var report = ShaclValidator.get().validate(shapes, RDFDataMgr.loadGraph(files[1]));
    RDFDataMgr.write(System.out, report.getGraph(), Lang.NTRIPLES);
  }
}
