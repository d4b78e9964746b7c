package idn.lgr;

/** A label in a bundle. */
public final class Member extends Row {
    Member(String[] fields) {
        super(fields);
    }

    /**
     * Gives the Unicode form.
     *
     * @return never null
     */
    public String uLabel() {
        return fields[0];
    }

    /**
     * Gives the ASCII form.
     *
     * @return never null
     */
    public String aLabel() {
        return fields[1];
    }
}
