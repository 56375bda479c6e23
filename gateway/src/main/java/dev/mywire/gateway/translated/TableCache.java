package dev.mywire.gateway.translated;

import dev.mywire.server.catalog.Catalog;
import dev.mywire.server.catalog.Table;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Table descriptions for the statements that need one each time they run. A definition through this gateway empties
 * it; one from elsewhere is seen once the entry has aged. Thread-safe.
 */
final class TableCache {
    private static final long MAX_AGE_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final int MAX_ENTRIES = 4096;

    private record Key(String database, String table) {}

    private record Aged(Optional<Table> table, long loadedAt) {}

    /** The moment at which something was worked out from the descriptions. */
    record Stamp(long definitions, long takenAt) {}

    private final AtomicLong definitions = new AtomicLong();
    private volatile Map<Key, Aged> entries = new ConcurrentHashMap<>();

    Optional<Table> find(Catalog catalog, String database, String table) throws Exception {
        // If the cache is emptied meanwhile, what is loaded here goes into the discarded map.
        Map<Key, Aged> current = entries;
        var key = new Key(database, table);
        Aged entry = current.get(key);
        if (entry == null || System.nanoTime() - entry.loadedAt() > MAX_AGE_NANOS) {
            if (current.size() >= MAX_ENTRIES) current.clear();
            entry = new Aged(catalog.table(database, table), System.nanoTime());
            current.put(key, entry);
        }
        return entry.table();
    }

    Stamp stamp() {
        return new Stamp(definitions.get(), System.nanoTime());
    }

    boolean isCurrent(Stamp stamp) {
        return stamp.definitions() == definitions.get() && System.nanoTime() - stamp.takenAt() <= MAX_AGE_NANOS;
    }

    void clear() {
        entries = new ConcurrentHashMap<>();
        definitions.incrementAndGet();
    }
}
