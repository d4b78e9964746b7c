package idn.lgr;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** A result, as the fields that a native method gave. Results with equal fields are equal. */
abstract class Row {
    final String[] fields;

    Row(String[] fields) {
        this.fields = fields;
    }

    static List<String> list(String[] fields, int from) {
        return Collections.unmodifiableList(Arrays.asList(fields).subList(from, fields.length));
    }

    static String[] copy(String[] texts) {
        return Arrays.stream(texts).map(Objects::requireNonNull).toArray(String[]::new);
    }

    @Override
    public boolean equals(Object other) {
        return getClass().isInstance(other) && Arrays.equals(fields, ((Row) other).fields);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(fields);
    }

    @Override
    public String toString() {
        return getClass().getSimpleName() + Arrays.toString(fields);
    }
}
