package idn.lgr;

/** Which allocatable variants go to the registrant along with a label. The rest are blocked. */
public enum Policy {
    /** None of them. */
    BLOCK,
    /** All of them. */
    ALLOCATE,
    /** Those written in a single script. */
    SAME_SCRIPT
}
