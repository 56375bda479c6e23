package dev.mywire.transport;

import dev.mywire.transport.internal.Checks;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** A point in time that one thread sets and the {@link Watchdog} fires. */
final class Deadline {
    private static final long NONE = Long.MAX_VALUE;
    private static final long ORIGIN = System.nanoTime();
    private static final Duration LONGEST = Duration.ofDays(36_500);

    private final AtomicLong due = new AtomicLong(NONE);
    private volatile boolean fired;

    static long now() {
        return System.nanoTime() - ORIGIN;
    }

    static long nanos(Duration timeout) {
        return Checks.notNegative(timeout).compareTo(LONGEST) > 0 ? 0 : timeout.toNanos();
    }

    /** Zero means never. */
    void start(long nanos) {
        due.lazySet(nanos == 0 ? NONE : now() + nanos);
    }

    void stop() {
        due.lazySet(NONE);
    }

    boolean fireIfDue(long now) {
        long time = due.get();
        if (time > now || !due.compareAndSet(time, NONE)) return false;
        fired = true;
        return true;
    }

    boolean hasFired() {
        return fired;
    }
}
