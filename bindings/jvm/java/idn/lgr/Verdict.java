package idn.lgr;

import java.util.List;

/** The result of checking a label. */
public final class Verdict extends Row {
    Verdict(String[] fields) {
        super(fields);
    }

    /**
     * Says whether the label meets IDNA2008, and has a disposition other than {@code invalid}.
     *
     * @return true also for a {@code blocked} label, so a registry must look at the disposition
     */
    public boolean isValid() {
        return reason() == null;
    }

    /**
     * Gives the Unicode form.
     *
     * @return null if the label cannot be read
     */
    public String uLabel() {
        return fields[0];
    }

    /**
     * Gives the ASCII form.
     *
     * @return null if the label is invalid
     */
    public String aLabel() {
        return fields[1];
    }

    /**
     * Gives what the table says is to be done with the label.
     *
     * @return {@code valid}, {@code invalid}, {@code blocked}, {@code allocatable}, {@code
     *     activated} or a name of the table's own
     */
    public String disposition() {
        return fields[2];
    }

    /**
     * Says why the label is invalid, with advice.
     *
     * @return null if it is valid
     */
    public String reason() {
        return fields[3];
    }

    /**
     * Lists the tables that accept the label.
     *
     * @return their names in order
     */
    public List<String> tables() {
        return list(fields, 4);
    }
}
