package idn.lgr;

import java.nio.file.Path;
import java.util.List;

/** The tables of many zones, by suffix, to {@linkplain #checkName judge whole names}. */
public final class Zones extends Rules {
    private Zones(long pointer) {
        super(pointer);
    }

    /**
     * Loads zones from a folder.
     *
     * @param folder it has a subfolder of tables for each suffix, such as {@code co.example}
     * @return the zones
     * @throws TableException if a table cannot be read or has mistakes
     */
    public static Zones load(Path folder) throws TableException {
        return load(folder, TableOptions.defaults());
    }

    /**
     * Loads zones from a folder, with options.
     *
     * @param folder as for {@link #load(Path)}
     * @param options how to read every table
     * @return the zones
     * @throws TableException if a table cannot be read or has mistakes
     */
    public static Zones load(Path folder, TableOptions options) throws TableException {
        return new Zones(options.load(folder, true));
    }

    /**
     * Lists the zones.
     *
     * @return the suffixes in ASCII form, in order
     */
    public List<String> suffixes() {
        return Row.list(handle.with(handle::members), 0);
    }
}
