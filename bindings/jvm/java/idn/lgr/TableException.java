package idn.lgr;

import java.io.IOException;

/** A table cannot be loaded. The message has each error with its place. */
public final class TableException extends IOException {
    private static final long serialVersionUID = 1;

    TableException(String message) {
        super(message);
    }
}
