package idn.lgr;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * What a {@link Table} and {@link Zones} have in common. Threads may share one.
 *
 * <p>After {@link #close}, its other methods throw {@link IllegalStateException}. One that is never
 * closed is freed when it is collected.
 */
public abstract class Rules implements AutoCloseable {
    final Handle handle;

    Rules(long pointer) {
        handle = new Handle(pointer);
        String[] found = handle.with(handle::diagnostics);
        for (int at = 0; at < found.length; at += 2) {
            Level level = found[at].equals("warning") ? Level.WARNING : Level.FINE;
            Logger.getLogger("idn.lgr").log(level, found[at + 1]);
        }
    }

    /**
     * Checks a whole name under the profile {@link Profile#LOOKUP}.
     *
     * @param name a name in either form, a URL or a mail address
     * @return the verdict
     */
    public final NameVerdict checkName(String name) {
        return checkName(name, Profile.LOOKUP);
    }

    /**
     * Checks a whole name. A table judges every non-ASCII label but the last. Of zones, the one with
     * the longest suffix judges the label just below it.
     *
     * @param name a name in either form, a URL or a mail address
     * @param profile how the name is mapped and checked
     * @return the verdict
     */
    public final NameVerdict checkName(String name, Profile profile) {
        requireNonNull(name);
        return new NameVerdict(handle.with(it -> handle.checkName(it, name, profile.ordinal())));
    }

    /**
     * Gives the notes and warnings from reading the tables. The logger {@code idn.lgr} has had them
     * too.
     *
     * @return each with its file and line
     */
    public final List<String> diagnostics() {
        String[] found = handle.with(handle::diagnostics);
        List<String> texts = new ArrayList<>();
        for (int at = 1; at < found.length; at += 2) {
            texts.add(found[at]);
        }
        return Collections.unmodifiableList(texts);
    }

    /** Waits for the calls that are under way, and frees the tables. It may be called again. */
    @Override
    public final void close() {
        handle.memory.close();
    }
}
