package idn.lgr;

import java.util.List;

/** A variant of a label. */
public final class Variant extends Row {
    Variant(String[] fields) {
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
     * @return null if the variant breaks IDNA2008
     */
    public String aLabel() {
        return fields[1];
    }

    /**
     * Gives what the table says is to be done with the variant.
     *
     * @return such as {@code blocked} or {@code allocatable}
     */
    public String disposition() {
        return fields[2];
    }

    /**
     * Lists the types of the mappings that make the variant.
     *
     * @return their names
     */
    public List<String> types() {
        return list(fields, 3);
    }
}
