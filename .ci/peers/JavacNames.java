import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** Prints, for each line of a file of cases, javac's errors or else what its names refer to. */
final class JavacNames {
    private static final Map<String, String> MISTAKES = Map.of(
            "cant.resolve", "Undefined",
            "ref.ambiguous", "Ambiguous",
            "report.access", "Private",
            "not.def.public", "Private",
            "already.defined", "Duplicate",
            "cyclic.inheritance", "Cyclic",
            "cant.apply", "Inapplicable");

    private JavacNames() { }

    public static void main(String[] arguments) throws IOException {
        var diagnostics = new DiagnosticCollector<JavaFileObject>();
        var options = List.of("-XDshould-stop.ifError=FLOW", "-Xmaxerrs", "1000", "-proc:none", "-Xdiags:verbose");
        var sources = units(Files.readString(Path.of(arguments[0])));
        var task = (JavacTask) ToolProvider.getSystemJavaCompiler()
                .getTask(null, null, diagnostics, options, null, sources);
        var units = task.parse();
        task.analyze();
        var findings = new TreeMap<Long, Set<String>>();
        units.forEach(unit -> new Uses(Trees.instance(task), findings).scan(unit, null));
        var errors = new TreeMap<Long, Set<String>>();
        for (var diagnostic : diagnostics.getDiagnostics()) {
            if (diagnostic.getKind() == Diagnostic.Kind.ERROR) {
                add(errors, diagnostic.getLineNumber(), mistake(diagnostic.getCode()));
            }
        }
        findings.putAll(errors);
        findings.forEach((line, all) -> all.forEach(it -> System.out.println(line + ": " + it)));
    }

    /** Each unit keeps its lines. */
    private static List<JavaFileObject> units(String text) {
        var units = new ArrayList<JavaFileObject>();
        int line = 0;
        for (String unit : text.split("(?m)(?=^package )")) {
            units.add(new Unit(line, "\n".repeat(line) + unit));
            line += (int) unit.lines().count();
        }
        return units;
    }

    private static String mistake(String code) {
        var known = MISTAKES.entrySet().stream().filter(it -> code.contains(it.getKey()));
        return known.map(Map.Entry::getValue).findFirst().orElse(code);
    }

    private static void add(Map<Long, Set<String>> findings, long line, String finding) {
        findings.computeIfAbsent(line, it -> new TreeSet<>()).add(finding);
    }

    private static final class Unit extends SimpleJavaFileObject {
        private final String text;

        Unit(int line, String text) {
            super(URI.create("string:///Unit" + line + ".java"), Kind.SOURCE);
            this.text = text;
        }

        @Override
        public CharSequence getCharContent(boolean ignoresErrors) {
            return text;
        }

        /** A unit may have any number of public classes. */
        @Override
        public boolean isNameCompatible(String name, Kind kind) {
            return !name.endsWith("-info");
        }
    }

    private static final class Uses extends TreePathScanner<Void, Void> {
        private final Trees trees;
        private final Map<Long, Set<String>> findings;

        Uses(Trees trees, Map<Long, Set<String>> findings) {
            this.trees = trees;
            this.findings = findings;
        }

        @Override
        public Void visitIdentifier(IdentifierTree tree, Void nothing) {
            note();
            return super.visitIdentifier(tree, nothing);
        }

        @Override
        public Void visitMemberSelect(MemberSelectTree tree, Void nothing) {
            note();
            return super.visitMemberSelect(tree, nothing);
        }

        private void note() {
            Element element = trees.getElement(getCurrentPath());
            var unnamed = Set.of(ElementKind.PACKAGE, ElementKind.CONSTRUCTOR);
            TreePath declaration = element == null ? null : trees.getPath(element);
            if (declaration != null && !unnamed.contains(element.getKind())) {
                add(findings, line(getCurrentPath()), element.getSimpleName() + " of line " + line(declaration));
            }
        }

        private long line(TreePath path) {
            CompilationUnitTree unit = path.getCompilationUnit();
            return unit.getLineMap().getLineNumber(trees.getSourcePositions().getStartPosition(unit, path.getLeaf()));
        }
    }
}
