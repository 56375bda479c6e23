package dev.mywire.gateway.engine;

import static java.util.Objects.requireNonNull;

import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.sql.SqlSyntax;
import dev.mywire.protocol.sql.Token;
import dev.mywire.server.Column;
import dev.mywire.server.engine.TokenCursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A column type as MySQL's DDL writes it, under its main name.
 *
 * @param arguments the numbers in its parentheses, or an ENUM's or SET's members
 */
public record MySqlType(String name, List<String> arguments, boolean unsigned) {
    private static final Map<String, String> SYNONYMS = Map.ofEntries(
            Map.entry("integer", "int"),
            Map.entry("int1", "tinyint"),
            Map.entry("int2", "smallint"),
            Map.entry("int3", "mediumint"),
            Map.entry("int4", "int"),
            Map.entry("int8", "bigint"),
            Map.entry("numeric", "decimal"),
            Map.entry("dec", "decimal"),
            Map.entry("fixed", "decimal"),
            Map.entry("real", "double"),
            Map.entry("character", "char"),
            Map.entry("nchar", "char"),
            Map.entry("nvarchar", "varchar"));

    private static final Map<String, ColumnType> TYPES = Map.ofEntries(
            Map.entry("tinyint", ColumnType.TINY),
            Map.entry("smallint", ColumnType.SHORT),
            Map.entry("mediumint", ColumnType.INT24),
            Map.entry("int", ColumnType.LONG),
            Map.entry("bigint", ColumnType.LONGLONG),
            Map.entry("decimal", ColumnType.NEWDECIMAL),
            Map.entry("float", ColumnType.FLOAT),
            Map.entry("double", ColumnType.DOUBLE),
            Map.entry("bit", ColumnType.BIT),
            Map.entry("date", ColumnType.DATE),
            Map.entry("time", ColumnType.TIME),
            Map.entry("datetime", ColumnType.DATETIME),
            Map.entry("timestamp", ColumnType.TIMESTAMP),
            Map.entry("year", ColumnType.YEAR),
            Map.entry("char", ColumnType.STRING),
            Map.entry("varchar", ColumnType.VAR_STRING),
            Map.entry("binary", ColumnType.STRING),
            Map.entry("varbinary", ColumnType.VAR_STRING),
            Map.entry("tinytext", ColumnType.TINY_BLOB),
            Map.entry("text", ColumnType.BLOB),
            Map.entry("mediumtext", ColumnType.MEDIUM_BLOB),
            Map.entry("longtext", ColumnType.LONG_BLOB),
            Map.entry("tinyblob", ColumnType.TINY_BLOB),
            Map.entry("blob", ColumnType.BLOB),
            Map.entry("mediumblob", ColumnType.MEDIUM_BLOB),
            Map.entry("longblob", ColumnType.LONG_BLOB),
            Map.entry("enum", ColumnType.ENUM),
            Map.entry("set", ColumnType.SET),
            Map.entry("json", ColumnType.JSON),
            Map.entry("geometry", ColumnType.GEOMETRY),
            Map.entry("vector", ColumnType.VECTOR));

    public static Optional<MySqlType> parse(String declared) {
        return parse(TokenCursor.of(declared, SqlSyntax.DEFAULT.withNoBackslashEscapes(true)));
    }

    /** Consumes a type, or nothing if MySQL has none of that name. */
    public static Optional<MySqlType> parse(TokenCursor in) {
        if (in.acceptAny("BOOL", "BOOLEAN")) return Optional.of(new MySqlType("tinyint", List.of("1"), false));
        String word = in.keyword().toLowerCase(Locale.ROOT);
        String name = SYNONYMS.getOrDefault(word, word);
        if (!TYPES.containsKey(name)) return Optional.empty();
        in.next();
        if (name.equals("char") && in.accept("VARYING")) name = "varchar";
        in.accept("PRECISION");
        boolean members = name.equals("enum") || name.equals("set");
        var arguments = new ArrayList<String>();
        if (in.at("(")) {
            for (List<Token> argument : in.parenthesizedList())
                arguments.add(argument(new TokenCursor(argument), members));
        }
        boolean unsigned = false;
        while (in.atAny("UNSIGNED", "ZEROFILL", "SIGNED"))
            unsigned |= !in.next().is("SIGNED");
        return Optional.of(new MySqlType(name, arguments, unsigned).normalized());
    }

    private static String argument(TokenCursor in, boolean member) {
        String text = in.peek().text();
        boolean isCount = !text.isEmpty() && text.length() <= 9 && text.chars().allMatch(c -> c >= '0' && c <= '9');
        if (member ? !in.atStringLiteral() : !isCount) throw in.syntaxError();
        String value = member ? in.stringLiteral().text() : in.next().text();
        in.expectEnd();
        return value;
    }

    /** Drops display widths and fills in default sizes, as MySQL 8 does. */
    private MySqlType normalized() {
        List<String> kept =
                switch (name) {
                    case "tinyint" -> size(0, 0) == 1 && !unsigned ? arguments : List.of();
                    case "decimal" -> List.of(Integer.toString(size(0, 10)), Integer.toString(size(1, 0)));
                    case "char", "binary", "bit" -> List.of(Integer.toString(size(0, 1)));
                    case "time", "datetime", "timestamp" -> size(0, 0) > 0 ? arguments : List.of();
                    case "varchar", "varbinary", "enum", "set", "vector" -> arguments;
                    default -> List.of();
                };
        return new MySqlType(
                name.equals("float") && arguments.size() == 1 && size(0, 0) > 24 ? "double" : name,
                List.copyOf(kept),
                unsigned);
    }

    public int size(int index, int otherwise) {
        return index < arguments.size() ? Integer.parseInt(arguments.get(index)) : otherwise;
    }

    public ColumnType type() {
        return requireNonNull(TYPES.get(name));
    }

    public boolean isBinary() {
        return name.endsWith("binary") || name.endsWith("blob") || name.equals("geometry") || name.equals("vector");
    }

    /** The size of a whole-number or BIT type. */
    public int bits() {
        return switch (type()) {
            case BIT -> size(0, 1);
            case INT24 -> 24;
            default -> 8 * type().binaryWidth();
        };
    }

    /** As SHOW COLUMNS prints it. */
    public String declared() {
        boolean members = type() == ColumnType.ENUM || type() == ColumnType.SET;
        String list = arguments.stream()
                .map(argument -> members ? "'" + argument.replace("'", "''") + "'" : argument)
                .collect(Collectors.joining(","));
        return name + (arguments.isEmpty() ? "" : "(" + list + ")") + (unsigned ? " unsigned" : "");
    }

    public Column column(String label) {
        Column column =
                switch (type()) {
                    case TINY -> arguments.isEmpty() ? Column.of(label, type()) : Column.bool(label);
                    case NEWDECIMAL -> Column.decimal(label, size(0, 10), size(1, 0));
                    case BIT -> Column.bit(label, bits());
                    case TIME, DATETIME, TIMESTAMP -> Column.temporal(label, type(), size(0, 0));
                    case STRING, VAR_STRING -> Column.of(label, type()).withLength(size(0, 255));
                    case TINY_BLOB, BLOB, MEDIUM_BLOB, LONG_BLOB ->
                        Column.text(label).withLength(Column.of(label, type()).length());
                    case ENUM ->
                        Column.of(label, type())
                                .withLength(arguments.stream()
                                        .mapToInt(String::length)
                                        .max()
                                        .orElse(1));
                    case SET ->
                        Column.of(label, type())
                                .withLength(String.join(",", arguments).length());
                    default -> Column.of(label, type());
                };
        if (isBinary()) return column.asBinary();
        return unsigned ? column.unsigned() : column;
    }
}
