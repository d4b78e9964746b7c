import idn.lgr.NameVerdict;
import idn.lgr.Table;
import idn.lgr.TableOptions;
import idn.lgr.Variant;
import idn.lgr.Verdict;
import idn.lgr.Zones;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Paths;
import java.util.Objects;
import java.util.Scanner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Answers the cases that every front end answers: a line of fields for each question. */
final class Answers {
    private Answers() {}

    public static void main(String[] arguments) throws Exception {
        TableOptions options = TableOptions.defaults().dialect("canonical");
        Table table = Table.load(Paths.get("tld"), options.blocking(Paths.get("across.txt")));
        Zones zones = Zones.load(Paths.get("zones"), options);
        PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8.name());
        for (Scanner in = new Scanner(System.in, StandardCharsets.UTF_8.name()); in.hasNextLine(); ) {
            Stream<?> fields = answer(table, zones, in.nextLine().split("\t"));
            out.println(fields.map(it -> Objects.toString(it, "")).collect(Collectors.joining("\t")));
        }
    }

    private static Stream<?> answer(Table table, Zones zones, String[] question) {
        String label = question[1];
        switch (question[0]) {
            case "check":
                Verdict it = table.check(label);
                String tables = String.join(" ", it.tables());
                return Stream.of(it.uLabel(), it.aLabel(), it.disposition(), it.reason(), tables);
            case "keys":
                return Stream.of(table.bucketKey(label), table.indexLabel(label));
            case "variants":
                return table.variants(label).stream().map(Variant::uLabel);
            case "collides":
                return Stream.of(table.collides(label, question[2]));
            default:
                NameVerdict name = zones.checkName(label);
                return Stream.of(
                        label, name.unicode(), name.ascii(), name.status(), name.reason(),
                        name.suffix(), name.label(), String.join(" ", name.tables()));
        }
    }
}
