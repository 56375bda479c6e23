package dev.mywire.server.schema;

import dev.mywire.protocol.Collation;
import dev.mywire.protocol.ColumnFlag;
import dev.mywire.protocol.ColumnType;
import dev.mywire.server.Column;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.catalog.TableColumn;
import dev.mywire.server.session.SessionState;
import java.util.List;
import java.util.Optional;

/** The rows of information_schema about databases, tables, columns and indexes. */
public final class CatalogTables {
    static final String CATALOG = "def";

    private static final Collation COLLATION = Collation.UTF8MB4_0900_AI_CI;

    private CatalogTables() {}

    static Grid schemata(List<String> databases) {
        Grid grid = InformationSchema.empty("SCHEMATA");
        for (String database : databases)
            grid.add(CATALOG, database, COLLATION.characterSet().sqlName(), COLLATION.name(), null, "NO");
        return grid;
    }

    public static String tableType(String database, boolean view) {
        if (database.equals(SessionState.INFORMATION_SCHEMA)) return "SYSTEM VIEW";
        return view ? "VIEW" : "BASE TABLE";
    }

    /** Sizes and times are NULL: a catalog does not know them. */
    public static Grid tables(List<Table> tables) {
        Grid grid = InformationSchema.empty("TABLES");
        for (Table table : tables) {
            boolean view = table.viewQuery().isPresent();
            Grid.Row row = grid.add(CATALOG, table.database(), table.name(), tableType(table.database(), view))
                    .set("TABLE_COMMENT", view ? "VIEW" : table.comment());
            if (!view)
                row.set("ENGINE", ServerTables.ENGINE)
                        .set("VERSION", 10)
                        .set("ROW_FORMAT", "Dynamic")
                        .set("TABLE_COLLATION", COLLATION.name())
                        .set("CREATE_OPTIONS", "");
        }
        return grid;
    }

    static Grid views(List<Table> tables) {
        Grid grid = InformationSchema.empty("VIEWS");
        for (Table table : tables) {
            table.viewQuery()
                    .ifPresent(query -> grid.add(
                            CATALOG,
                            table.database(),
                            table.name(),
                            query,
                            "NONE",
                            "NO",
                            "root@%",
                            "INVOKER",
                            "utf8mb4",
                            "utf8mb4_general_ci"));
        }
        return grid;
    }

    public static Grid columns(List<Table> tables) {
        Grid grid = InformationSchema.empty("COLUMNS");
        for (Table table : tables) {
            int position = 0;
            for (TableColumn described : table.columns()) {
                Column column = described.column();
                Optional<TableColumn.Default> generated =
                        described.defaultValue().filter(value -> value.kind() == TableColumn.Default.Kind.GENERATED);
                Grid.Row row = grid.add(CATALOG, table.database(), table.name(), column.name(), ++position)
                        .set(
                                "COLUMN_DEFAULT",
                                generated.isPresent()
                                        ? null
                                        : described
                                                .defaultValue()
                                                .map(TableColumn.Default::text)
                                                .orElse(null))
                        .set("IS_NULLABLE", column.has(ColumnFlag.NOT_NULL) ? "NO" : "YES")
                        .set("DATA_TYPE", described.declaredType().split("[( ]", 2)[0])
                        .set("COLUMN_TYPE", described.declaredType())
                        .set("COLUMN_KEY", key(table, column.name()))
                        .set("EXTRA", extra(described))
                        .set("PRIVILEGES", "select,insert,update,references")
                        .set("COLUMN_COMMENT", described.comment())
                        .set(
                                "GENERATION_EXPRESSION",
                                generated.map(TableColumn.Default::text).orElse(""));
                setSizes(row, column);
            }
        }
        return grid;
    }

    private static void setSizes(Grid.Row row, Column column) {
        boolean unsigned = column.has(ColumnFlag.UNSIGNED);
        switch (column.type().family()) {
            case INTEGER -> {
                if (column.type() != ColumnType.YEAR)
                    row.set("NUMERIC_PRECISION", digits(column.type(), unsigned))
                            .set("NUMERIC_SCALE", 0);
            }
            case DECIMAL -> row.set("NUMERIC_PRECISION", column.precision()).set("NUMERIC_SCALE", column.decimals());
            case FLOAT, DOUBLE, BIT -> row.set("NUMERIC_PRECISION", column.length());
            case DATETIME, TIME -> row.set("DATETIME_PRECISION", column.decimals());
            case STRING -> {
                if (column.type() == ColumnType.JSON) return;
                int width = column.isText() && !column.type().isBlob()
                        ? COLLATION.characterSet().maxBytesPerCharacter()
                        : 1;
                row.set("CHARACTER_MAXIMUM_LENGTH", column.length())
                        .set("CHARACTER_OCTET_LENGTH", column.length() * width);
                if (column.isText())
                    row.set("CHARACTER_SET_NAME", COLLATION.characterSet().sqlName())
                            .set("COLLATION_NAME", COLLATION.name());
            }
            case DATE, NULL -> {}
        }
    }

    private static int digits(ColumnType type, boolean unsigned) {
        return switch (type) {
            case TINY -> 3;
            case SHORT -> 5;
            case INT24 -> 7;
            case LONG -> 10;
            default -> unsigned ? 20 : 19;
        };
    }

    private static String key(Table table, String column) {
        for (Table.Index index : table.indexes()) {
            if (index.isPrimary() && index.columns().contains(column)) return "PRI";
            if (index.unique() && index.columns().equals(List.of(column))) return "UNI";
        }
        return table.indexes().stream().anyMatch(index -> index.columns().indexOf(column) == 0) ? "MUL" : "";
    }

    private static String extra(TableColumn described) {
        Column column = described.column();
        if (column.has(ColumnFlag.AUTO_INCREMENT)) return "auto_increment";
        String kind = described
                .defaultValue()
                .map(value -> switch (value.kind()) {
                    case CONSTANT -> "";
                    case EXPRESSION -> "DEFAULT_GENERATED";
                    case GENERATED -> "STORED GENERATED";
                })
                .orElse("");
        return (kind + (column.has(ColumnFlag.ON_UPDATE_NOW) ? " on update " + currentTimestamp(column) : "")).strip();
    }

    public static String currentTimestamp(Column column) {
        return "CURRENT_TIMESTAMP" + (column.decimals() > 0 ? "(" + column.decimals() + ")" : "");
    }

    public static Grid statistics(List<Table> tables) {
        Grid grid = InformationSchema.empty("STATISTICS");
        for (Table table : tables) {
            for (Table.Index index : table.indexes()) {
                int position = 0;
                for (String name : index.columns()) {
                    boolean nullable = table.columns().stream()
                            .anyMatch(column -> column.name().equals(name)
                                    && !column.column().has(ColumnFlag.NOT_NULL));
                    grid.add(
                                    CATALOG,
                                    table.database(),
                                    table.name(),
                                    !index.unique(),
                                    table.database(),
                                    index.name(),
                                    ++position,
                                    name,
                                    "A")
                            .set("NULLABLE", nullable ? "YES" : "")
                            .set("INDEX_TYPE", "BTREE")
                            .set("COMMENT", "")
                            .set("INDEX_COMMENT", "")
                            .set("IS_VISIBLE", "YES");
                }
            }
        }
        return grid;
    }
}
