package idn.lgr;

/** A label or a name does not allow the call. The message says why. */
public final class LabelException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    LabelException(String message) {
        super(message);
    }
}
