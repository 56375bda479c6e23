package dev.mywire.server.schema;

import dev.mywire.server.SqlError;
import dev.mywire.server.catalog.Catalog;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.session.SessionState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The handler's catalog with information_schema added, in order of name. */
public final class SessionCatalog {
    private final Catalog catalog;

    public SessionCatalog(SessionState session) throws Exception {
        this.catalog = session.handler().catalog(session);
    }

    public List<String> databases() throws Exception {
        return Stream.concat(Stream.of(SessionState.INFORMATION_SCHEMA), catalog.databases().stream())
                .distinct()
                .sorted()
                .toList();
    }

    /** The database's own spelling of the name. A catalog that lists no database has an empty one of any name. */
    public String requireDatabase(String name) throws Exception {
        List<String> known = databases();
        if (known.contains(name) || (known.size() == 1 && !isInformationSchema(name))) return name;
        return known.stream()
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> SqlError.unknownDatabase(name));
    }

    public List<Catalog.Entry> tables(String database) throws Exception {
        if (isInformationSchema(database))
            return InformationSchema.tableNames().stream()
                    .map(name -> new Catalog.Entry(name, true))
                    .toList();
        return catalog.tables(database).stream()
                .sorted(Comparator.comparing(Catalog.Entry::name))
                .toList();
    }

    public Table require(String database, String name) throws Exception {
        return find(database, name).orElseThrow(() -> SqlError.unknownTable(database, name));
    }

    /** The tables whose names pass both tests. One that cannot be described, such as a broken view, is left out. */
    public List<Table> describe(Predicate<String> databases, Predicate<String> names) throws Exception {
        var described = new ArrayList<Table>();
        for (String database : databases()) {
            if (!databases.test(database)) continue;
            for (Catalog.Entry entry : tables(database)) {
                if (names.test(entry.name())) find(database, entry.name()).ifPresent(described::add);
            }
        }
        return described;
    }

    private Optional<Table> find(String database, String name) throws Exception {
        return isInformationSchema(database) ? InformationSchema.describe(name) : catalog.table(database, name);
    }

    private static boolean isInformationSchema(String database) {
        return database.equalsIgnoreCase(SessionState.INFORMATION_SCHEMA);
    }
}
