package idn.lgr;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;

/** How to read tables. Each method gives new options, and leaves these as they are. */
public final class TableOptions {
    private final String[] lift;
    private final String[] blocking;
    private final String dialect;
    private final String encoding;
    private final boolean caseFolding;

    private TableOptions(
            String[] lift, String[] blocking, String dialect, String encoding, boolean caseFolding) {
        this.lift = lift;
        this.blocking = blocking;
        this.dialect = dialect;
        this.encoding = encoding;
        this.caseFolding = caseFolding;
    }

    /**
     * Gives the options to start from.
     *
     * @return options that read each table as it is
     */
    public static TableOptions defaults() {
        return new TableOptions(new String[0], new String[0], null, null, false);
    }

    /**
     * Removes contexts from the code points that have them.
     *
     * @param contexts their names, such as {@code extended-cp}
     * @return the new options
     */
    public TableOptions lift(String... contexts) {
        return new TableOptions(Row.copy(contexts), blocking, dialect, encoding, caseFolding);
    }

    /**
     * Sets tables whose variants block too, and that admit nothing. The other options do not apply
     * to them.
     *
     * @param tables their files or folders
     * @return the new options
     */
    public TableOptions blocking(Path... tables) {
        String[] paths = Arrays.stream(tables).map(TableOptions::text).toArray(String[]::new);
        return new TableOptions(lift, paths, dialect, encoding, caseFolding);
    }

    /**
     * Sets the layout of text tables, so that it is not detected.
     *
     * @param name {@code list}, {@code canonical}, {@code rfc3743}, {@code rfc4290} or {@code
     *     sharikov}
     * @return the new options
     */
    public TableOptions dialect(String name) {
        return new TableOptions(lift, blocking, requireNonNull(name), encoding, caseFolding);
    }

    /**
     * Sets the encoding of tables that do not declare their own.
     *
     * @param name such as {@code koi8-u}
     * @return the new options
     */
    public TableOptions encoding(String name) {
        return new TableOptions(lift, blocking, dialect, requireNonNull(name), caseFolding);
    }

    /**
     * Includes the variants that a Sharikov-style table needs only under case folding.
     *
     * @param on whether to include them
     * @return the new options
     */
    public TableOptions caseFolding(boolean on) {
        return new TableOptions(lift, blocking, dialect, encoding, on);
    }

    long load(Path path, boolean isZones) throws TableException {
        Library.load();
        return Handle.load(text(path), isZones, lift, blocking, dialect, encoding, caseFolding);
    }

    /** A path within a jar or a zip file must not be taken for one on disk, so that throws. */
    private static String text(Path path) {
        return path.toFile().getPath();
    }
}
