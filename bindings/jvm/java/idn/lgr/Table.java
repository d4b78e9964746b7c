package idn.lgr;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/**
 * One table, or the set of tables that a zone offers. Threads may share one.
 *
 * <p>In a set, any table may accept a label, and labels collide across all. A label "in either
 * form" is a U-label such as {@code київ} or an A-label such as {@code xn--b1alf1j}.
 */
public final class Table extends Rules {
    /** No label has more chars: 63 code points, of two each. */
    private static final int LONGEST = 126;

    /** The labels, and the chars, that go over in one native call. */
    private static final int BATCH = 512;

    private static final int BATCH_CHARS = 8192;

    private Table(long pointer) {
        super(pointer);
    }

    /**
     * Lists the bundled tables.
     *
     * @return the names that {@link #bundled} takes
     */
    public static List<String> bundledNames() {
        Library.load();
        return Row.list(Handle.bundledNames(), 0);
    }

    /**
     * Gives a bundled table.
     *
     * @param name such as {@code uk} or {@code cyrillic-ru}
     * @return the table
     * @throws IllegalArgumentException if no bundled table has that name
     */
    public static Table bundled(String name) {
        Library.load();
        return new Table(Handle.bundled(requireNonNull(name)));
    }

    /**
     * Loads a table from a file in any format, or a set from a folder.
     *
     * @param path if it does not exist, a bundled name or a name under {@code LGR_TABLES}
     * @return the table or the set
     * @throws TableException if a table cannot be read or has mistakes
     */
    public static Table load(Path path) throws TableException {
        return load(path, TableOptions.defaults());
    }

    /**
     * Loads a table or a set, with options.
     *
     * @param path as for {@link #load(Path)}
     * @param options how to read it
     * @return the table or the set
     * @throws TableException if a table cannot be read or has mistakes
     */
    public static Table load(Path path, TableOptions options) throws TableException {
        return new Table(options.load(path, false));
    }

    /**
     * Lists the tables, by the stems of their files' names.
     *
     * @return one name, or those of a set's members in order
     */
    public List<String> names() {
        return Row.list(handle.with(handle::members), 0);
    }

    /**
     * Says whether a label meets IDNA2008 and the table. This is the hot path.
     *
     * @param label a U-label or a lower-case ASCII label; {@link #check} also reads A-labels
     * @return whether it is valid as it stands
     */
    public boolean isValid(String label) {
        Allocation memory = handle.memory;
        int slot = memory.enter();
        try {
            return handle.isValid(memory.pointer, label, label.length());
        } finally {
            memory.leave(slot);
        }
    }

    /**
     * Does {@link #isValid} for many labels, faster than a call for each.
     *
     * @param labels the labels
     * @return a verdict for each, in their order
     */
    public boolean[] validateAll(Collection<String> labels) {
        return validate(labels.toArray(), false);
    }

    /**
     * Does {@link #isValid} for many labels, faster than a call for each.
     *
     * @param labels the labels
     * @return a verdict for each, in their order
     */
    public boolean[] validateAll(String... labels) {
        return validate(labels, false);
    }

    /**
     * Says whether {@link #check} accepts each of many labels. It is fast, and gives no reasons.
     *
     * @param labels the labels, in either form
     * @return a verdict for each, in their order
     */
    public boolean[] checkAll(Collection<String> labels) {
        return validate(labels.toArray(), true);
    }

    /**
     * Says whether {@link #check} accepts each of many labels. It is fast, and gives no reasons.
     *
     * @param labels the labels, in either form
     * @return a verdict for each, in their order
     */
    public boolean[] checkAll(String... labels) {
        return validate(labels, true);
    }

    private boolean[] validate(Object[] labels, boolean eitherForm) {
        boolean[] verdicts = new boolean[labels.length];
        int[] ends = new int[Math.min(labels.length, BATCH)];
        char[] units = new char[Math.min(ends.length * LONGEST, BATCH_CHARS)];
        Allocation memory = handle.memory;
        int slot = memory.enter();
        try {
            for (int at = 0, count; at < labels.length; at += count) {
                count = pack(labels, at, units, ends);
                handle.validate(memory.pointer, eitherForm, units, ends, count, verdicts, at);
            }
        } finally {
            memory.leave(slot);
        }
        return verdicts;
    }

    /** Lays as many labels end to end as fit. One that is too long is left empty, and so invalid. */
    private static int pack(Object[] labels, int from, char[] units, int[] ends) {
        int most = Math.min(ends.length, labels.length - from);
        int count = 0;
        for (int end = 0; count < most && end + LONGEST <= units.length; count++) {
            String label = (String) labels[from + count];
            int length = label.length() <= LONGEST ? label.length() : 0;
            label.getChars(0, length, units, end);
            end += length;
            ends[count] = end;
        }
        return count;
    }

    /**
     * Checks a label, and says why if it is invalid.
     *
     * @param label a label in either form
     * @return the verdict
     */
    public Verdict check(String label) {
        requireNonNull(label);
        return new Verdict(handle.with(it -> handle.check(it, label)));
    }

    /**
     * Says whether two labels block each other. They need not be valid.
     *
     * @param a a label in either form
     * @param b another
     * @return whether they collide
     * @throws LabelException if either is no label as it stands, as {@code Київ} or a whole name is
     *     not. Such text would collide with nothing
     */
    public boolean collides(String a, String b) {
        requireNonNull(a);
        requireNonNull(b);
        return handle.with(it -> handle.collides(it, a, b));
    }

    /**
     * Gives a key that is equal for any two labels that collide. It changes with {@link
     * #keyVersion}.
     *
     * @param label a label in either form, which need not be valid
     * @return the key, to store and index beside the label
     * @throws LabelException if the text is no label as it stands
     */
    public String bucketKey(String label) {
        requireNonNull(label);
        return handle.with(it -> handle.bucketKey(it, label));
    }

    /**
     * Gives a number that differs between two tables if any label's {@link #bucketKey} does.
     *
     * @return the version, to store beside the keys; {@code %016x} formats it as the command does
     */
    public long keyVersion() {
        return handle.with(handle::keyVersion);
    }

    /**
     * Gives the index label. Some labels that collide have different ones, so store {@link
     * #bucketKey}.
     *
     * @param label a label in either form, which need not be valid
     * @return the index label of RFC 7940 section 8.5
     * @throws LabelException if the text is no label as it stands
     */
    public String indexLabel(String label) {
        requireNonNull(label);
        return handle.with(it -> handle.indexLabel(it, label));
    }

    /**
     * Gives a label's variants, which are found only as they are asked for.
     *
     * @param label a label in either form
     * @return the variants, without the label itself
     * @throws LabelException if the table makes the label invalid
     */
    public Variants variants(String label) {
        return new Variants(handle, requireNonNull(label), null, false);
    }

    /**
     * Counts a label's variants without listing them.
     *
     * @param label a label in either form
     * @return their number, or in rare cases {@linkplain Variants#isCountExact an upper bound}
     * @throws LabelException if the table makes the label invalid
     */
    public BigInteger countVariants(String label) {
        return variants(label).count();
    }

    /**
     * Gives a label and all of its allocatable variants, if they are no more than 4,096.
     *
     * @param label a label in either form
     * @return the label, and then the others
     * @throws LabelException if the label is invalid, or there are more
     */
    public List<Member> bundle(String label) {
        return bundle(label, Policy.ALLOCATE, 4096);
    }

    /**
     * Gives a label and the variants that a policy allocates with it.
     *
     * @param label a label in either form
     * @param policy which variants
     * @param limit the most labels to give
     * @return the label, and then the others
     * @throws LabelException if the label is invalid, or there are more than {@code limit}
     */
    public List<Member> bundle(String label, Policy policy, int limit) {
        requireNonNull(label);
        String[] forms = handle.with(it -> handle.bundle(it, label, policy.name(), limit));
        List<Member> members = new ArrayList<>();
        for (int at = 0; at < forms.length; at += 2) {
            members.add(new Member(Arrays.copyOfRange(forms, at, at + 2)));
        }
        return Collections.unmodifiableList(members);
    }
}
