package dev.mywire.server.schema;

import static dev.mywire.server.schema.CatalogTables.CATALOG;

import dev.mywire.server.catalog.Table;
import java.util.List;
import java.util.function.BiConsumer;

/** The rows of information_schema about keys and checks. */
final class ConstraintTables {
    private ConstraintTables() {}

    static Grid tableConstraints(List<Table> tables) {
        Grid grid = InformationSchema.empty("TABLE_CONSTRAINTS");
        for (Table table : tables) {
            BiConsumer<String, String> add = (name, type) ->
                    grid.add(CATALOG, table.database(), name, table.database(), table.name(), type, "YES");
            uniqueKeys(table).forEach(index -> add.accept(index.name(), index.isPrimary() ? "PRIMARY KEY" : "UNIQUE"));
            table.foreignKeys().forEach(key -> add.accept(key.name(), "FOREIGN KEY"));
            table.checks().forEach(check -> add.accept(check.name(), "CHECK"));
        }
        return grid;
    }

    static Grid keyColumnUsage(List<Table> tables) {
        Grid grid = InformationSchema.empty("KEY_COLUMN_USAGE");
        for (Table table : tables) {
            for (Table.Index index : uniqueKeys(table)) {
                for (int i = 0; i < index.columns().size(); i++)
                    addKeyColumn(grid, table, index.name(), index.columns(), i);
            }
            for (Table.ForeignKey key : table.foreignKeys()) {
                for (int i = 0; i < key.columns().size(); i++) {
                    addKeyColumn(grid, table, key.name(), key.columns(), i)
                            .set("POSITION_IN_UNIQUE_CONSTRAINT", i + 1)
                            .set("REFERENCED_TABLE_SCHEMA", key.referencedDatabase())
                            .set("REFERENCED_TABLE_NAME", key.referencedTable())
                            .set(
                                    "REFERENCED_COLUMN_NAME",
                                    key.referencedColumns().get(i));
                }
            }
        }
        return grid;
    }

    private static Grid.Row addKeyColumn(Grid grid, Table table, String constraint, List<String> columns, int index) {
        return grid.add(
                CATALOG,
                table.database(),
                constraint,
                CATALOG,
                table.database(),
                table.name(),
                columns.get(index),
                index + 1);
    }

    static Grid referentialConstraints(List<Table> tables) {
        Grid grid = InformationSchema.empty("REFERENTIAL_CONSTRAINTS");
        for (Table table : tables) {
            for (Table.ForeignKey key : table.foreignKeys()) {
                grid.add(
                        CATALOG,
                        table.database(),
                        key.name(),
                        CATALOG,
                        key.referencedDatabase(),
                        referencedKey(tables, key),
                        "NONE",
                        key.onUpdate(),
                        key.onDelete(),
                        table.name(),
                        key.referencedTable());
            }
        }
        return grid;
    }

    private static String referencedKey(List<Table> tables, Table.ForeignKey key) {
        return tables.stream()
                .filter(table -> table.database().equals(key.referencedDatabase())
                        && table.name().equals(key.referencedTable()))
                .flatMap(table -> uniqueKeys(table).stream())
                .filter(index -> index.columns().equals(key.referencedColumns()))
                .map(Table.Index::name)
                .findFirst()
                .orElse(Table.Index.PRIMARY);
    }

    static Grid checkConstraints(List<Table> tables) {
        Grid grid = InformationSchema.empty("CHECK_CONSTRAINTS");
        for (Table table : tables)
            table.checks().forEach(check -> grid.add(CATALOG, table.database(), check.name(), check.condition()));
        return grid;
    }

    private static List<Table.Index> uniqueKeys(Table table) {
        return table.indexes().stream().filter(Table.Index::unique).toList();
    }
}
