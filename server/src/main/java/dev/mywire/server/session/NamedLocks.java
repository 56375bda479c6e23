package dev.mywire.server.session;

import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.SqlError;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The server-wide locks of GET_LOCK, with which migration tools keep out of each other's way. Thread-safe. */
public final class NamedLocks {
    private static final int MAX_NAME = 64;
    private static final int MAX_LOCKS = 100_000;
    private static final Duration RETRY = Duration.ofMillis(20);

    private record Hold(long session, int count) {}

    private final Map<String, Hold> holds = new ConcurrentHashMap<>();

    /** Waits for the lock, for ever if the time is negative. A session may take its own lock again. */
    public boolean acquire(SessionState session, String name, Duration patience) {
        if (holds.size() >= MAX_LOCKS)
            throw new SqlError(ErrorCode.OUTOFMEMORY, "The server holds " + MAX_LOCKS + " named locks already");
        long id = session.id();
        long start = System.nanoTime();
        while (holds.merge(
                                key(name),
                                new Hold(id, 1),
                                (held, mine) -> held.session() == id ? new Hold(id, held.count() + 1) : held)
                        .session()
                != id) {
            if (!patience.isNegative() && System.nanoTime() - start >= patience.toNanos()) return false;
            if (!session.link().sleep(RETRY))
                throw new SqlError(ErrorCode.QUERY_INTERRUPTED, "Query execution was interrupted");
        }
        return true;
    }

    public boolean isFree(String name) {
        return !holds.containsKey(key(name));
    }

    /** 1 if it was this session's, 0 if it is another's, and NULL if nobody holds it. */
    public Value release(SessionState session, String name) {
        Hold hold = holds.get(key(name));
        if (hold == null) return Value.NULL;
        if (hold.session() != session.id()) return Value.of(false);
        holds.compute(key(name), (same, held) -> hold.count() == 1 ? null : new Hold(hold.session(), hold.count() - 1));
        return Value.of(true);
    }

    void releaseAll(SessionState session) {
        holds.values().removeIf(hold -> hold.session() == session.id());
    }

    private static String key(String name) {
        if (name.isEmpty() || name.length() > MAX_NAME)
            throw new SqlError(ErrorCode.of(3057), "Incorrect user-level lock name '%.64s'.".formatted(name));
        return name.toLowerCase(Locale.ROOT);
    }
}
