package idn.lgr;

import java.math.BigInteger;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * A label's variants in code point order. They are found as they are asked for, since there may be
 * more than could ever be listed. The table must stay open meanwhile.
 */
public final class Variants implements Iterable<Variant> {
    private final Handle table;
    private final String label;
    private final String[] only;
    private final boolean singleScript;

    Variants(Handle table, String label, String[] only, boolean singleScript) {
        this.table = table;
        this.label = label;
        this.only = only;
        this.singleScript = singleScript;
        // A bad label is reported here, and not at the first step.
        open().memory.close();
    }

    /**
     * Keeps the variants with certain dispositions. The others are not visited.
     *
     * @param dispositions such as {@code allocatable}
     * @return those variants
     * @throws IllegalArgumentException if one is not in RFC 7940, and the table never gives it
     */
    public Variants only(String... dispositions) {
        return new Variants(table, label, Row.copy(dispositions), singleScript);
    }

    /**
     * Keeps the variants that are written in one script.
     *
     * @return those variants
     */
    public Variants singleScript() {
        return new Variants(table, label, only, true);
    }

    /**
     * Counts the variants without listing them.
     *
     * @return their number, or an upper bound unless {@link #isCountExact}
     */
    public BigInteger count() {
        return new BigInteger(total()[0]);
    }

    /**
     * Says whether the count is exact. Under some tables, that of a long label is only a bound.
     *
     * @return whether {@link #count} is exact
     */
    public boolean isCountExact() {
        return Boolean.parseBoolean(total()[1]);
    }

    /**
     * Gives the variants as a stream.
     *
     * @return a lazy, sequential stream
     */
    public Stream<Variant> stream() {
        int traits = Spliterator.ORDERED | Spliterator.DISTINCT | Spliterator.NONNULL;
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(iterator(), traits), false);
    }

    @Override
    public Iterator<Variant> iterator() {
        return new Cursor();
    }

    private Handle open() {
        return new Handle(table.with(it -> table.variants(it, label, only, singleScript)));
    }

    private String[] total() {
        Handle cursor = open();
        try {
            return cursor.with(cursor::count);
        } finally {
            cursor.memory.close();
        }
    }

    private final class Cursor implements Iterator<Variant> {
        private Handle cursor = open();
        private String[] ahead;

        @Override
        public boolean hasNext() {
            table.memory.requireOpen();
            if (ahead == null && cursor != null) {
                ahead = cursor.with(cursor::next);
                if (ahead == null) {
                    cursor.memory.close();
                    cursor = null;
                }
            }
            return ahead != null;
        }

        @Override
        public Variant next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            Variant variant = new Variant(ahead);
            ahead = null;
            return variant;
        }
    }
}
