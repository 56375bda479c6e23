package dev.mywire.server.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.mywire.server.Column;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.session.SessionState;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;

/** Which tables information_schema has, and where each one's rows come from. */
final class InformationSchema {
    private static final Map<String, String> COLUMNS_BY_TABLE = new TreeMap<>();

    static {
        for (String line : resourceLines("tables.tsv"))
            COLUMNS_BY_TABLE.put(line.substring(0, line.indexOf('\t')), line.substring(line.indexOf('\t') + 1));
    }

    private InformationSchema() {}

    static List<String> resourceLines(String name) {
        try (var in = requireNonNull(InformationSchema.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Set<String> tableNames() {
        return COLUMNS_BY_TABLE.keySet();
    }

    static Grid empty(String table) {
        return Grid.of(requireNonNull(COLUMNS_BY_TABLE.get(table)));
    }

    static Optional<Table> describe(String name) {
        String table = name.toUpperCase(Locale.ROOT);
        if (!COLUMNS_BY_TABLE.containsKey(table)) return Optional.empty();
        return Optional.of(Table.of(
                SessionState.INFORMATION_SCHEMA, table, empty(table).columns().toArray(Column[]::new)));
    }

    /** A table's rows. Those about things that a catalog cannot describe, such as routines, are empty. */
    static Grid rows(String table, SessionState session, Callable<List<Table>> described) throws Exception {
        return switch (table) {
            case "SCHEMATA" -> CatalogTables.schemata(new SessionCatalog(session).databases());
            case "TABLES" -> CatalogTables.tables(described.call());
            case "COLUMNS" -> CatalogTables.columns(described.call());
            case "VIEWS" -> CatalogTables.views(described.call());
            case "STATISTICS" -> CatalogTables.statistics(described.call());
            case "TABLE_CONSTRAINTS" -> ConstraintTables.tableConstraints(described.call());
            case "KEY_COLUMN_USAGE" -> ConstraintTables.keyColumnUsage(described.call());
            case "REFERENTIAL_CONSTRAINTS" -> ConstraintTables.referentialConstraints(described.call());
            case "CHECK_CONSTRAINTS" -> ConstraintTables.checkConstraints(described.call());
            case "CHARACTER_SETS" -> ServerTables.characterSets();
            case "COLLATIONS" -> ServerTables.collations();
            case "COLLATION_CHARACTER_SET_APPLICABILITY" ->
                ServerTables.collations().select("COLLATION_NAME=COLLATION_NAME CHARACTER_SET_NAME=CHARACTER_SET_NAME");
            case "ENGINES" -> ServerTables.engines();
            case "KEYWORDS" -> ServerTables.keywords();
            case "PROCESSLIST" -> ServerTables.processList(session);
            default -> empty(table);
        };
    }
}
