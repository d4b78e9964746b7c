package idn.lgr;

import static java.util.Objects.requireNonNull;

/** Whole names under the protocol alone. {@link Rules#checkName} also applies tables. */
public final class Names {
    private Names() {}

    /**
     * Checks a name under the profile {@link Profile#LOOKUP}.
     *
     * @param name a name in either form, a URL or a mail address
     * @return the verdict
     */
    public static NameVerdict check(String name) {
        return check(name, Profile.LOOKUP);
    }

    /**
     * Checks a name.
     *
     * @param name a name in either form, a URL or a mail address
     * @param profile how the name is mapped and checked
     * @return the verdict
     */
    public static NameVerdict check(String name, Profile profile) {
        Library.load();
        return new NameVerdict(Handle.checkProtocol(requireNonNull(name), profile.ordinal()));
    }

    /**
     * Converts a name under the profile {@link Profile#LOOKUP}. Unlike {@code java.net.IDN}, which
     * has IDNA2003, this keeps {@code ß} apart from {@code ss}.
     *
     * @param name a name in either form
     * @return its ASCII form
     * @throws LabelException if it is invalid
     */
    public static String toAscii(String name) {
        return toAscii(name, Profile.LOOKUP);
    }

    /**
     * Converts a name.
     *
     * @param name a name in either form
     * @param profile how the name is mapped and checked
     * @return its ASCII form
     * @throws LabelException if it is invalid
     */
    public static String toAscii(String name, Profile profile) {
        Library.load();
        return Handle.toAscii(requireNonNull(name), profile.ordinal());
    }
}
