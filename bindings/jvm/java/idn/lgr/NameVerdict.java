package idn.lgr;

import java.util.List;

/** The result of checking a whole name. */
public final class NameVerdict extends Row {
    NameVerdict(String[] fields) {
        super(fields);
    }

    /**
     * Says whether the name is well formed, and allowed by any tables that were given.
     *
     * @return false also if it is unchecked
     */
    public boolean isValid() {
        return status().equals("valid");
    }

    /**
     * Gives the Unicode form.
     *
     * @return null if the name breaks the protocol
     */
    public String unicode() {
        return fields[0];
    }

    /**
     * Gives the ASCII form.
     *
     * @return null if the name breaks the protocol
     */
    public String ascii() {
        return fields[1];
    }

    /**
     * Gives the verdict in a word.
     *
     * @return {@code valid}, {@code invalid}, or {@code unchecked} if no zone or table judged it
     */
    public String status() {
        return fields[2];
    }

    /**
     * Says which label fails, and why.
     *
     * @return null if the name is valid
     */
    public String reason() {
        return fields[3];
    }

    /**
     * Gives the zone that the name is in.
     *
     * @return its Unicode form, or null if no zone judged the name
     */
    public String suffix() {
        return fields[4];
    }

    /**
     * Gives the label that tables judged.
     *
     * @return its Unicode form, or null if they judged none
     */
    public String label() {
        return fields[5];
    }

    /**
     * Lists the tables that accept that label.
     *
     * @return their names in order
     */
    public List<String> tables() {
        return list(fields, 6);
    }
}
