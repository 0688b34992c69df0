import com.sun.source.util.JavacTask;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticListener;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/**
 * Runs javac's parser, and none of its later phases. Each line of the input names a
 * batch of files, parted by tabs. For each file it prints the code of the first
 * error, or an empty line.
 */
public class Verdicts {
  public static void main(String[] arguments) throws IOException {
    var compiler = ToolProvider.getSystemJavaCompiler();
    var manager = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8);
    var input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      var errors = new HashMap<JavaFileObject, String>();
      DiagnosticListener<JavaFileObject> listener = found -> {
        if (found.getKind() == Diagnostic.Kind.ERROR)
          errors.putIfAbsent(found.getSource(), found.getCode());
      };
      var files = manager.getJavaFileObjects(line.split("\t"));
      var options = List.of("-proc:none", "-Xmaxerrs", "100000000");
      ((JavacTask) compiler.getTask(null, manager, listener, options, null, files)).parse();
      for (JavaFileObject file : files)
        System.out.println(errors.getOrDefault(file, ""));
      System.out.flush();
      manager.flush();
    }
  }
}
