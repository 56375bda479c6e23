package dev.mywire.binlog.gtid;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The last transaction of each replication domain, which stands for all before it. */
public final class MariaDbGtidSet implements GtidSet {
    public static final MariaDbGtidSet EMPTY = new MariaDbGtidSet(new TreeMap<>());

    private static final Pattern GTID = Pattern.compile("(\\d{1,10})-(\\d{1,10})-(\\d{1,20})");

    private final SortedMap<Long, Gtid.MariaDb> byDomain;

    private MariaDbGtidSet(SortedMap<Long, Gtid.MariaDb> byDomain) {
        this.byDomain = byDomain;
    }

    /** Where a domain occurs more than once, the last counts. */
    public static MariaDbGtidSet of(List<Gtid.MariaDb> gtids) {
        var byDomain = new TreeMap<Long, Gtid.MariaDb>();
        for (Gtid.MariaDb gtid : gtids) byDomain.put(gtid.domain(), gtid);
        return new MariaDbGtidSet(byDomain);
    }

    /** As {@link GtidSet#parse}, for MariaDB's form alone. */
    public static MariaDbGtidSet parse(String text) {
        var gtids = new ArrayList<Gtid.MariaDb>();
        for (String entry : text.split(",", -1)) {
            if (entry.isBlank()) continue;
            Matcher parts = GTID.matcher(entry.strip());
            if (!parts.matches())
                throw new IllegalArgumentException("'" + entry.strip() + "' is not of the form DOMAIN-SERVER-SEQUENCE");
            gtids.add(new Gtid.MariaDb(
                    Long.parseLong(parts.group(1)),
                    Long.parseLong(parts.group(2)),
                    Long.parseUnsignedLong(parts.group(3))));
        }
        MariaDbGtidSet set = of(gtids);
        if (set.byDomain.size() < gtids.size())
            throw new IllegalArgumentException("'" + text.strip() + "' names a domain twice");
        return set;
    }

    /** One for each domain. */
    public List<Gtid.MariaDb> gtids() {
        return List.copyOf(byDomain.values());
    }

    @Override
    public boolean isEmpty() {
        return byDomain.isEmpty();
    }

    @Override
    public boolean contains(Gtid gtid) {
        if (!(gtid instanceof Gtid.MariaDb id)) return false;
        Gtid.MariaDb last = byDomain.get(id.domain());
        return last != null && Long.compareUnsigned(id.sequence(), last.sequence()) <= 0;
    }

    @Override
    public boolean containsAll(GtidSet other) {
        return other instanceof MariaDbGtidSet set ? set.gtids().stream().allMatch(this::contains) : other.isEmpty();
    }

    @Override
    public GtidSet with(Gtid gtid) {
        if (gtid instanceof Gtid.MariaDb id) {
            var more = new TreeMap<>(byDomain);
            more.put(id.domain(), id);
            return new MariaDbGtidSet(more);
        }
        if (isEmpty()) return MySqlGtidSet.EMPTY.with(gtid);
        throw new IllegalArgumentException("MySQL's GTID " + gtid + " does not go into a set of MariaDB's");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MariaDbGtidSet set && byDomain.equals(set.byDomain);
    }

    @Override
    public int hashCode() {
        return byDomain.hashCode();
    }

    @Override
    public String toString() {
        return byDomain.values().stream().map(Gtid.MariaDb::toString).collect(Collectors.joining(","));
    }
}
