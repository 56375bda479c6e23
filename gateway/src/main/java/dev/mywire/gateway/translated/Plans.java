package dev.mywire.gateway.translated;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The plans of a session's most recently used prepared statements. One lasts as long as the tables' descriptions do.
 */
final class Plans {
    private static final int MAX_PLANS = 128;
    private static final int MAX_SQL_LENGTH = 4096;

    private record Kept(Plan plan, TableCache.Stamp stamp) {}

    private final Map<String, Kept> byTemplate = new LinkedHashMap<>(16, 0.75f, true);
    private final TableCache tables;

    Plans(TableCache tables) {
        this.tables = tables;
    }

    @Nullable
    Plan find(String template) {
        Kept kept = byTemplate.get(template);
        return kept != null && tables.isCurrent(kept.stamp()) ? kept.plan() : null;
    }

    /** @param stamp taken before the plan was made */
    void keep(String template, Plan plan, TableCache.Stamp stamp) {
        if (template.length() > MAX_SQL_LENGTH) return;
        byTemplate.put(template, new Kept(plan, stamp));
        if (byTemplate.size() > MAX_PLANS)
            byTemplate.remove(byTemplate.keySet().iterator().next());
    }

    void clear() {
        byTemplate.clear();
    }
}
