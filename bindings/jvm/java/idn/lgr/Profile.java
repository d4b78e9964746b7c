package idn.lgr;

/** How a whole name is mapped and checked. */
public enum Profile {
    /** UTS 46 with every check on, for names that people type. Capitals are mapped. */
    LOOKUP,
    /** As browsers read the host of a URL. Hyphens and lengths are not checked. */
    URL,
    /** IDNA2008 as a registry applies it. Nothing is mapped. */
    REGISTRATION
}
