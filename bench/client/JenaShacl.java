import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.shacl.ShaclValidator;
import org.apache.jena.shacl.Shapes;

/** Times Jena's validator on a file of shapes and a file of data, which is held in memory. */
public class JenaShacl {
  /** Prints the number of results and the seconds for each of three runs. */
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
