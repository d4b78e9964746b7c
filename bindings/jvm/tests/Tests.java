import idn.lgr.LabelException;
import idn.lgr.NameVerdict;
import idn.lgr.Names;
import idn.lgr.Policy;
import idn.lgr.Profile;
import idn.lgr.Table;
import idn.lgr.TableException;
import idn.lgr.TableOptions;
import idn.lgr.Variant;
import idn.lgr.Variants;
import idn.lgr.Verdict;
import idn.lgr.Zones;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.math.BigInteger;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.logging.Logger;

/** Runs each method whose name starts with {@code test}. It writes in the current folder. */
final class Tests {
    private static final String FAR = "\uD840\uDC00";

    private Tests() {}

    private interface Action {
        void run() throws Throwable;
    }

    public static void main(String[] arguments) throws Exception {
        int count = 0;
        for (Method method : Tests.class.getDeclaredMethods()) {
            if (method.getName().startsWith("test")) {
                method.invoke(null);
                count++;
            }
        }
        System.out.println(count + " tests passed on Java " + System.getProperty("java.version"));
    }

    static void testVerdicts() {
        Table uk = Table.bundled("uk");
        Verdict good = uk.check("XN--B1ALF1J");
        same(Arrays.asList(true, "київ", "xn--b1alf1j", "valid", null), fields(good));
        same(Collections.singletonList("uk"), good.tables());
        same(good, uk.check("київ"));
        same(good.hashCode(), uk.check("київ").hashCode());
        same(Arrays.asList(false, "мы", null, "invalid"), fields(uk.check("мы")).subList(0, 4));
        has("U+044B at position 2", uk.check("мы").reason());
        same(true, Table.bundledNames().contains("sap-uk"));
        has("cyrillic-ru", fails(IllegalArgumentException.class, () -> Table.bundled("xml")));
        fails(NullPointerException.class, () -> uk.isValid(null));
        fails(NullPointerException.class, () -> uk.validateAll("я", null));
        fails(NullPointerException.class, () -> uk.collides("я", null));
    }

    static void testTextThatJniWouldChange() throws Exception {
        Table far = Table.load(write("far.txt", "U+0061\nU+20000|U+20001\nU+20001|U+20000"));
        same(true, far.isValid(FAR + "a") && far.isValid(times(FAR, 50)));
        same(Arrays.asList(true, FAR, "xn--j50i", "valid", null), fields(far.check("xn--j50i")));
        same("\uD840\uDC01", far.variants(FAR).iterator().next().uLabel());
        same(FAR, far.bucketKey("\uD840\uDC01"));
        for (String bad : new String[] {"a\0", "\0", "a\uD840", "\uDC00a", "\uDC00\uD840", ""}) {
            same(false, far.isValid(bad) || far.validateAll(bad)[0] || far.check(bad).isValid());
            same(false, Names.check(bad + ".example").isValid());
            fails(LabelException.class, () -> far.collides("a", bad));
            fails(LabelException.class, () -> far.variants(bad));
        }
        // Halves of a pair in two labels stay apart.
        same("[false, false]", Arrays.toString(far.validateAll("a\uD840", "\uDC00a")));
    }

    static void testEveryCharArrivesAsItself() throws Exception {
        Table some = Table.load(write("some.txt", "U+007A\nU+00DF\nU+07CA\nU+0800\nU+D7A3\nU+FA29"));
        StringBuilder valid = new StringBuilder();
        for (int c = 0; c <= Character.MAX_VALUE; c++) {
            valid.append(some.isValid(String.valueOf((char) c)) ? String.format("%x ", c) : "");
        }
        same("7a df 7ca 800 d7a3 fa29 ", valid.toString());
    }

    static void testEveryLengthArrivesWhole() throws Exception {
        Table some = Table.load(write("lengths.txt", "U+0061\nU+0800"));
        for (int length = 1; length <= 130; length++) {
            same(length <= 63, some.isValid(times("a", length)));
            same(false, some.isValid(times("a", length - 1) + "b"));
            String wide = times("\u0800", length);
            same(some.check(wide).isValid(), some.isValid(wide));
        }
    }

    static void testABatchAgreesWithSingleCalls() {
        Table uk = Table.bundled("uk");
        Random random = new Random(7940);
        List<String> labels = new ArrayList<>(Arrays.asList(times("я", 100_000), ""));
        while (labels.size() < 3000) {
            int length = random.nextInt(labels.size() % 7 == 0 ? 200 : 12);
            int[] letters = random.ints(length, 0, 9).map("київ-1ьяы"::charAt).toArray();
            labels.add(new String(letters, 0, length));
        }
        boolean[] verdicts = uk.validateAll(labels);
        for (int at = 0; at < labels.size(); at++) {
            same(uk.check(labels.get(at)).isValid(), verdicts[at]);
            same(uk.isValid(labels.get(at)), verdicts[at]);
        }
        same(true, labels.stream().filter(uk::isValid).count() > 500);
        same(0, uk.validateAll().length);

        for (int at = 0; at < labels.size(); at += 2) {
            String label = labels.get(at);
            labels.set(at, verdicts[at] ? uk.check(label).aLabel() : "xn--" + label);
        }
        same(Arrays.toString(verdicts), Arrays.toString(uk.checkAll(labels)));
        same("[true, false]", Arrays.toString(uk.checkAll("XN--B1ALF1J", "xn--b1alf1j\uD840")));
    }

    static void testCollisionsVariantsAndBundles() {
        Table ru = Table.bundled("cyrillic-ru");
        same(true, ru.collides("xn--n1aeb", "COP") && !ru.collides("сор", "дом"));
        same(ru.bucketKey("сор"), ru.bucketKey("cop"));
        same(0x63a1a39220440416L, Table.bundled("sap-uk").keyVersion());
        same("cop", ru.indexLabel("сор"));
        has("lower case", fails(LabelException.class, () -> ru.collides("Сор", "cop")));
        has("whole", fails(LabelException.class, () -> ru.bucketKey("сор.рф")));

        same(BigInteger.valueOf(17), ru.countVariants("сор"));
        same(17L, ru.variants("сор").stream().count());
        same(BigInteger.ONE, ru.variants("сор").singleScript().only("allocatable").count());
        fails(IllegalArgumentException.class, () -> ru.variants("сор").only("free"));
        Variants vast = ru.variants(times("о", 50));
        same(BigInteger.valueOf(3).pow(50).subtract(BigInteger.ONE), vast.count());
        same(true, vast.isCountExact());
        same(times("o", 50), vast.stream().findFirst().get().aLabel());

        same(18, ru.bundle("сор").size());
        same("cop", ru.bundle("сор", Policy.SAME_SCRIPT, 2).get(1).aLabel());
        same(1, ru.bundle("сор", Policy.BLOCK, 1).size());
        fails(LabelException.class, () -> ru.bundle("сор", Policy.ALLOCATE, 17));
    }

    static void testLoadingAndWholeNames() throws Exception {
        TableOptions options = TableOptions.defaults();
        same(true, Table.load(Paths.get("uk"), options.lift("extended-cp")).isValid("мы"));
        same(true, Table.load(Paths.get("confusables")).collides("biṇance", "binance"));
        has("bad.txt:2", fails(TableException.class, () -> Table.load(write("bad.txt", "U+0061\nU+G"))));
        has("missing", fails(TableException.class, () -> Table.load(Paths.get("missing"))));
        fails(IllegalArgumentException.class, () -> Table.load(Paths.get("uk"), options.dialect("x")));
        Logger log = Logger.getLogger("idn.lgr");
        List<String> logged = new ArrayList<>();
        log.setFilter(record -> !logged.add(record.getMessage()));
        same(Table.load(write("twice.txt", "U+0061\nU+0061")).diagnostics().subList(0, 1), logged);
        has("twice.txt:2", logged.get(0));

        write("zones/example/en.txt", "U+0061..U+007A\nU+00DF");
        write("zones/example/ru.txt", "U+0061\nU+043E");
        same(Arrays.asList("en", "ru"), Table.load(Paths.get("zones/example")).check("a").tables());
        try (Zones zones = Zones.load(Paths.get("zones"))) {
            NameVerdict verdict = zones.checkName("https://WWW.Faß.example/");
            same(Arrays.asList("faß", "example"), Arrays.asList(verdict.label(), verdict.suffix()));
            same("unchecked", zones.checkName("faß.test").status());
            same(Collections.singletonList("example"), zones.suffixes());
        }
        has("label 2", Table.bundled("uk").checkName("www.мы.укр").reason());
        same("xn--fa-hia.example", Names.toAscii("Faß.example"));
        same("a_b.example", Names.toAscii("a_b.example", Profile.URL));
        fails(LabelException.class, () -> Names.toAscii("Faß.example", Profile.REGISTRATION));
    }

    static void testUseAfterCloseEvenInARace() throws Exception {
        Path file = write("race.txt", "U+0061|U+0062\nU+0062|U+0061");
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try {
            for (int round = 0; round < 100; round++) {
                Table table = Table.load(file);
                Iterator<Variant> variants = table.variants(times("a", 60)).iterator();
                CountDownLatch started = new CountDownLatch(4);
                List<Future<?>> users = new ArrayList<>();
                for (Action use : new Action[] {
                    () -> same(true, table.isValid("ab")),
                    () -> same(true, table.validateAll(Collections.nCopies(600, "ab"))[599]),
                    () -> same(true, table.collides("ab", "ba")),
                    () -> same(60, variants.next().uLabel().length()),
                }) {
                    users.add(threads.submit(() -> fails(IllegalStateException.class, () -> {
                        for (started.countDown(); ; ) {
                            use.run();
                        }
                    })));
                }
                started.await();
                table.close();
                table.close();
                for (Future<?> user : users) {
                    user.get();
                }
            }
        } finally {
            threads.shutdownNow();
        }
    }

    static void testWhatIsNeverClosedIsFreed() throws Exception {
        Table.load(write("lost.txt", "U+0061")).variants("a").iterator();
        Field field = Class.forName("idn.lgr.Allocation").getDeclaredField("OPEN");
        field.setAccessible(true);
        Set<?> open = (Set<?>) field.get(null);
        Table kept = Table.bundled("uk");
        for (int tries = 0; open.size() > 1 && tries < 1000; tries++) {
            System.gc();
            Thread.sleep(10);
        }
        same(1, open.size());
        same(true, kept.isValid("я"));
    }

    static void testAPanicIsAnException() throws Exception {
        Names.check("a");
        Method method =
                Class.forName("idn.lgr.Handle").getDeclaredMethod("toAscii", String.class, int.class);
        method.setAccessible(true);
        has("a fault in the library", fails(RuntimeException.class, () -> method.invoke(null, "a", 9)));
    }

    static void testASmallStackIsEnough() throws Exception {
        FutureTask<Object> task = new FutureTask<>(() ->
                Table.load(Paths.get("cyrillic-ru"), TableOptions.defaults().caseFolding(true))
                        .countVariants(times("о", 57)).signum());
        new Thread(null, task, "small", 256 << 10).start();
        same(1, task.get());
    }

    static void testAMissingPlatformIsNamedEachTime() throws Exception {
        URL[] jar = {Table.class.getProtectionDomain().getCodeSource().getLocation()};
        String own = System.setProperty("os.arch", "vax");
        try (URLClassLoader loader = new URLClassLoader(jar, null)) {
            Method bundled = loader.loadClass("idn.lgr.Table").getMethod("bundled", String.class);
            for (int attempt = 0; attempt < 2; attempt++) {
                has("-vax", fails(UnsatisfiedLinkError.class, () -> bundled.invoke(null, "uk")));
            }
        } finally {
            System.setProperty("os.arch", own);
        }
    }

    private static List<Object> fields(Verdict it) {
        return Arrays.asList(it.isValid(), it.uLabel(), it.aLabel(), it.disposition(), it.reason());
    }

    private static String times(String text, int count) {
        return String.join("", Collections.nCopies(count, text));
    }

    private static Path write(String name, String text) throws Exception {
        Path path = Paths.get(name).toAbsolutePath();
        Files.createDirectories(path.getParent());
        return Files.write(path, text.getBytes(StandardCharsets.UTF_8));
    }

    private static void same(Object expected, Object found) {
        if (!Objects.equals(expected, found)) {
            throw new AssertionError("expected " + expected + ", found " + found);
        }
    }

    private static void has(String part, String text) {
        same(part, text.contains(part) ? part : text);
    }

    /** Gives the message. */
    private static String fails(Class<? extends Throwable> expected, Action action) {
        try {
            action.run();
        } catch (Throwable thrown) {
            Throwable cause = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
            if (cause.getClass() != expected) {
                throw new AssertionError("expected " + expected, cause);
            }
            return cause.getMessage();
        }
        throw new AssertionError("expected " + expected);
    }
}
