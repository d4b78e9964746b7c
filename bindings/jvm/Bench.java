import idn.lgr.Names;
import idn.lgr.Table;
import java.net.IDN;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;

/**
 * Times the binding beside {@code java.util.regex} on the repertoire, and beside {@code
 * java.net.IDN}. The arguments are a table, a file of labels, and a TLD to put them under.
 */
final class Bench {
    private static final int ROUNDS = 11;
    private static final int MIN_LABELS = 100_000;

    private static volatile int sink;

    private Bench() {}

    public static void main(String[] arguments) throws Exception {
        Table table = Table.load(Paths.get(arguments[0]));
        List<String> list = drawOut(Files.readAllLines(Paths.get(arguments[1])));
        String[] labels = list.toArray(new String[0]);
        String tld = IDN.toUnicode(arguments[2]);
        String[] names = list.stream().map(it -> it + "." + tld).toArray(String[]::new);
        Pattern pattern = Pattern.compile(repertoire(table, labels));
        IntSupplier regex = () -> {
            int valid = 0;
            for (String label : labels) {
                valid += pattern.matcher(label).matches() ? 1 : 0;
            }
            return valid;
        };
        compare("isValid", "regex", labels.length, regex, () -> {
            int valid = 0;
            for (String label : labels) {
                valid += table.isValid(label) ? 1 : 0;
            }
            return valid;
        });
        compare("validateAll", "regex", labels.length, regex, () -> table.validateAll(list).length);
        String[] aLabels = list.stream().map(it -> asciiForm(table, it)).toArray(String[]::new);
        compare("checkAll", "regex", labels.length, regex, () -> table.checkAll(aLabels).length);
        String[] sound = Arrays.stream(names).filter(Bench::suitsBoth).toArray(String[]::new);
        compare(
                "Names.toAscii",
                "IDN.toASCII",
                sound.length,
                () -> Arrays.stream(sound).mapToInt(it -> IDN.toASCII(it).length()).sum(),
                () -> Arrays.stream(sound).mapToInt(it -> Names.toAscii(it).length()).sum());
    }

    /** The form that the wire would carry. An invalid label that has none stays as it is. */
    private static String asciiForm(Table table, String label) {
        if (table.isValid(label)) {
            return table.check(label).aLabel();
        }
        try {
            return IDN.toASCII(label, IDN.ALLOW_UNASSIGNED);
        } catch (IllegalArgumentException refused) {
            return label;
        }
    }

    /** A processor learns a short list, so it is drawn out in random order, as new strings. */
    private static List<String> drawOut(List<String> labels) {
        List<String> drawn = new ArrayList<>();
        while (!labels.isEmpty() && drawn.size() < MIN_LABELS) {
            drawn.addAll(labels);
        }
        Collections.shuffle(drawn, new Random(7940));
        drawn.replaceAll(label -> new String(label.toCharArray()));
        return drawn;
    }

    /** A class of every code point that may stand within some label, in as few ranges as can be. */
    private static String repertoire(Table table, String[] labels) {
        String valid = Arrays.stream(labels).filter(table::isValid).findFirst().get();
        String first = valid.substring(0, valid.offsetByCodePoints(0, 1));
        boolean[] has = new boolean[Character.MAX_CODE_POINT + 2];
        for (int c = 0; c <= Character.MAX_CODE_POINT; c++) {
            has[c] = table.isValid(first + new String(Character.toChars(c)) + first);
        }
        Arrays.stream(labels).filter(table::isValid).flatMapToInt(String::codePoints)
                .forEach(c -> has[c] = true);
        StringBuilder ranges = new StringBuilder("[");
        for (int c = 1, start = 0; c < has.length; c++) {
            if (has[c] && !has[c - 1]) {
                start = c;
            } else if (!has[c] && has[c - 1]) {
                ranges.append(String.format("\\x{%x}", start));
                ranges.append(start < c - 1 ? String.format("-\\x{%x}", c - 1) : "");
            }
        }
        return ranges + "]+";
    }

    private static boolean suitsBoth(String name) {
        try {
            return IDN.toASCII(name) != null && Names.check(name).isValid();
        } catch (IllegalArgumentException refused) {
            return false;
        }
    }

    /** Times the two in turn, and prints the round with the median ratio. */
    private static void compare(
            String work, String peer, int items, IntSupplier theirs, IntSupplier ours) {
        double[][] rounds = new double[ROUNDS][];
        for (int round = -ROUNDS; round < ROUNDS; round++) {
            rounds[Math.max(round, 0)] = new double[] {time(ours) / items, time(theirs) / items};
        }
        Arrays.sort(rounds, (a, b) -> Double.compare(a[1] / a[0], b[1] / b[0]));
        double[] median = rounds[ROUNDS / 2];
        System.out.printf(
                "%-14s%7.1f ns   %-12s%7.1f ns %6.2fx%n",
                work, median[0], peer, median[1], median[1] / median[0]);
    }

    private static double time(IntSupplier work) {
        long start = System.nanoTime();
        sink = work.getAsInt();
        return System.nanoTime() - start;
    }
}
