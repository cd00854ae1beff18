import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.shacl.ShaclValidator;
import org.apache.jena.shacl.Shapes;

/** Validates a file in memory three times, and prints the number of results and the seconds of each run. */
public class JenaShacl {
  public static void main(String[] files) {
    var shapes = Shapes.parse(RDFDataMgr.loadGraph(files[0]));
    var data = RDFDataMgr.loadGraph(files[1]);
    for (int run = 0; run < 3; ++run) {
      long start = System.nanoTime();
      int results = ShaclValidator.get().validate(shapes, data).getEntries().size();
      System.out.println(results + " " + (System.nanoTime() - start) / 1e9);
    }
  }
}
