package idn.lgr;

import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;

/**
 * Native memory, which is freed once: when it is closed, or when its handle is collected.
 *
 * <p>A call counts itself in and then reads the flag. Closing sets the flag and then waits for the
 * counts. So either the call sees the flag, or the closing sees the call.
 */
final class Allocation extends PhantomReference<Handle> {
    /** Threads count in different cache lines, so that they do not slow each other. */
    private static final int LINES = 16;

    private static final int LINE = 16;
    private static final ReferenceQueue<Handle> COLLECTED = new ReferenceQueue<>();
    private static final Set<Allocation> OPEN = ConcurrentHashMap.newKeySet();

    static {
        Thread cleaner = new Thread(Allocation::clean, "idn.lgr cleaner");
        cleaner.setDaemon(true);
        cleaner.setContextClassLoader(null);
        cleaner.start();
    }

    final long pointer;
    private final AtomicIntegerArray calls = new AtomicIntegerArray((LINES + 1) * LINE);
    private volatile boolean isClosed;

    private Allocation(Handle handle, long pointer) {
        super(handle, COLLECTED);
        this.pointer = pointer;
    }

    static Allocation of(Handle handle, long pointer) {
        Allocation allocation = new Allocation(handle, pointer);
        OPEN.add(allocation);
        return allocation;
    }

    /** Starts a call, and gives what {@link #leave} needs. */
    int enter() {
        requireOpen();
        int slot = (1 + ((int) Thread.currentThread().getId() & (LINES - 1))) * LINE;
        calls.getAndIncrement(slot);
        if (isClosed) {
            leave(slot);
            requireOpen();
        }
        return slot;
    }

    void leave(int slot) {
        calls.getAndDecrement(slot);
    }

    void requireOpen() {
        if (isClosed) {
            throw new IllegalStateException("the table is closed");
        }
    }

    void close() {
        isClosed = true;
        if (!OPEN.remove(this)) {
            return;
        }
        for (int slot = LINE; slot < calls.length(); slot += LINE) {
            while (calls.get(slot) != 0) {
                LockSupport.parkNanos(100_000);
            }
        }
        Handle.free(pointer);
    }

    private static void clean() {
        while (true) {
            try {
                ((Allocation) COLLECTED.remove()).close();
            } catch (InterruptedException ignored) {
                // Nobody else would free what is collected later.
            }
        }
    }
}
