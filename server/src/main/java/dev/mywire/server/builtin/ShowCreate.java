package dev.mywire.server.builtin;

import dev.mywire.protocol.ColumnFlag;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.sql.SqlLiterals;
import dev.mywire.server.Column;
import dev.mywire.server.Rows;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.catalog.TableColumn;
import dev.mywire.server.schema.CatalogTables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** SHOW CREATE, in MySQL's layout, which tools parse line by line. */
final class ShowCreate {
    private ShowCreate() {}

    static Rows database(String name, boolean ifNotExists) {
        return Rows.columns("Database", "Create Database")
                .row(
                        name,
                        "CREATE DATABASE " + (ifNotExists ? "/*!32312 IF NOT EXISTS*/ " : "") + quote(name)
                                + " /*!40100 DEFAULT CHARACTER SET utf8mb4 */");
    }

    static Rows table(Table table) {
        if (table.viewQuery().isPresent()) {
            return Rows.columns("View", "Create View", "character_set_client", "collation_connection")
                    .row(
                            table.name(),
                            "CREATE ALGORITHM=UNDEFINED SQL SECURITY INVOKER VIEW " + quote(table.name()) + " AS "
                                    + table.viewQuery().get(),
                            "utf8mb4",
                            "utf8mb4_general_ci");
        }
        var lines = new ArrayList<String>();
        table.columns().forEach(column -> lines.add(column(column)));
        table.indexes().forEach(index -> lines.add(index(index)));
        table.foreignKeys().forEach(key -> lines.add(foreignKey(table, key)));
        table.checks()
                .forEach(
                        check -> lines.add("CONSTRAINT " + quote(check.name()) + " CHECK (" + check.condition() + ")"));
        String comment = table.comment().isEmpty() ? "" : " COMMENT=" + string(table.comment());
        return Rows.columns("Table", "Create Table")
                .row(
                        table.name(),
                        "CREATE TABLE " + quote(table.name()) + " (\n  " + String.join(",\n  ", lines)
                                + "\n) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4" + comment);
    }

    private static String column(TableColumn described) {
        Column column = described.column();
        var line = new StringBuilder(quote(column.name()) + " " + described.declaredType());
        Optional<TableColumn.Default> generated =
                described.defaultValue().filter(value -> value.kind() == TableColumn.Default.Kind.GENERATED);
        if (generated.isPresent())
            line.append(" GENERATED ALWAYS AS (").append(generated.get().text()).append(") STORED");
        if (column.has(ColumnFlag.NOT_NULL)) line.append(" NOT NULL");
        else if (column.type() == ColumnType.TIMESTAMP) line.append(" NULL");
        if (generated.isEmpty()) line.append(defaultClause(described));
        if (column.has(ColumnFlag.ON_UPDATE_NOW))
            line.append(" ON UPDATE ").append(CatalogTables.currentTimestamp(column));
        if (column.has(ColumnFlag.AUTO_INCREMENT)) line.append(" AUTO_INCREMENT");
        if (!described.comment().isEmpty()) line.append(" COMMENT ").append(string(described.comment()));
        return line.toString();
    }

    private static String defaultClause(TableColumn described) {
        Column column = described.column();
        if (described.defaultValue().isEmpty())
            return column.has(ColumnFlag.NOT_NULL) || column.type().isBlob() ? "" : " DEFAULT NULL";
        String text = described.defaultValue().get().text();
        if (described.defaultValue().get().kind() == TableColumn.Default.Kind.CONSTANT)
            return " DEFAULT " + (column.type() == ColumnType.BIT ? text : string(text));
        return " DEFAULT " + (text.startsWith("CURRENT_TIMESTAMP") ? text : "(" + text + ")");
    }

    private static String index(Table.Index index) {
        String kind =
                index.isPrimary() ? "PRIMARY KEY" : (index.unique() ? "UNIQUE KEY " : "KEY ") + quote(index.name());
        return kind + " " + names(index.columns(), ",");
    }

    private static String foreignKey(Table table, Table.ForeignKey key) {
        String database =
                key.referencedDatabase().equals(table.database()) ? "" : quote(key.referencedDatabase()) + ".";
        return "CONSTRAINT " + quote(key.name()) + " FOREIGN KEY " + names(key.columns(), ", ") + " REFERENCES "
                + database + quote(key.referencedTable()) + " " + names(key.referencedColumns(), ", ")
                + rule("DELETE", key.onDelete()) + rule("UPDATE", key.onUpdate());
    }

    private static String rule(String event, String action) {
        return action.equals("NO ACTION") || action.equals("RESTRICT") ? "" : " ON " + event + " " + action;
    }

    private static String names(List<String> names, String separator) {
        return names.stream().map(ShowCreate::quote).collect(Collectors.joining(separator, "(", ")"));
    }

    private static String quote(String name) {
        return SqlLiterals.quoteName(name);
    }

    /** As in MySQL, this assumes that backslashes escape: COMMENT takes no other form of literal. */
    private static String string(String text) {
        return "'"
                + text.replace("\\", "\\\\")
                        .replace("'", "''")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                        .replace("\0", "\\0")
                + "'";
    }
}
