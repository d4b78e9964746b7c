package idn.lgr;

import java.util.function.LongFunction;

/**
 * A native object, and all native methods.
 *
 * <p>Those that take a pointer must be called between {@code enter} and {@code leave}. They are not
 * static, so that the handle cannot be collected during the call.
 */
final class Handle {
    final Allocation memory;

    Handle(long pointer) {
        memory = Allocation.of(this, pointer);
    }

    <T> T with(LongFunction<T> call) {
        int slot = memory.enter();
        try {
            return call.apply(memory.pointer);
        } finally {
            memory.leave(slot);
        }
    }

    static native void free(long pointer);

    static native String[] bundledNames();

    static native long bundled(String name);

    static native long load(
            String path,
            boolean isZones,
            String[] lift,
            String[] blocking,
            String dialect,
            String encoding,
            boolean caseFolding)
            throws TableException;

    static native String toAscii(String name, int profile);

    static native String[] checkProtocol(String name, int profile);

    native String[] diagnostics(long pointer);

    native String[] members(long pointer);

    native boolean isValid(long pointer, String label, int length);

    native void validate(
            long pointer,
            boolean eitherForm,
            char[] units,
            int[] ends,
            int count,
            boolean[] verdicts,
            int at);

    native String[] check(long pointer, String label);

    native String[] checkName(long pointer, String name, int profile);

    native boolean collides(long pointer, String a, String b);

    native String bucketKey(long pointer, String label);

    native long keyVersion(long pointer);

    native String indexLabel(long pointer, String label);

    native String[] bundle(long pointer, String label, String policy, int limit);

    native long variants(long pointer, String label, String[] only, boolean singleScript);

    native String[] next(long pointer);

    native String[] count(long pointer);
}
