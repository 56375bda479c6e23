package dev.mywire.transport.internal;

import java.time.Duration;

/** Refuses unfit settings with an {@link IllegalArgumentException}. */
public final class Checks {
    private Checks() {}

    public static int positive(int limit) {
        return (int) positive((long) limit);
    }

    public static long positive(long limit) {
        if (limit <= 0) throw new IllegalArgumentException("A limit must be positive, not " + limit);
        return limit;
    }

    public static Duration notNegative(Duration time) {
        if (time.isNegative()) throw new IllegalArgumentException("A time cannot be negative");
        return time;
    }
}
