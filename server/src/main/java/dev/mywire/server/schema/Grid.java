package dev.mywire.server.schema;

import dev.mywire.protocol.value.Value;
import dev.mywire.server.Column;
import dev.mywire.server.Rows;
import dev.mywire.server.expression.Expression;
import dev.mywire.server.expression.Like;
import dev.mywire.server.expression.Operators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A small table in memory, for SHOW and information_schema. */
public final class Grid {
    private static final int TEXT_LENGTH = 1024;

    private final List<Column> columns;
    private final List<Map<String, Value>> rows = new ArrayList<>();

    public Grid(List<Column> columns) {
        this.columns = columns;
    }

    /** Takes column names between spaces. A {@code #} after one makes it a number. */
    public static Grid of(String names) {
        return new Grid(Arrays.stream(names.split(" ", -1))
                .map(name -> name.endsWith("#")
                        ? Column.bigint(name.substring(0, name.length() - 1))
                        : Column.varchar(name, TEXT_LENGTH))
                .toList());
    }

    List<Column> columns() {
        return columns;
    }

    /** Each row's values in the order of the columns. */
    Stream<List<Value>> values() {
        return rows.stream()
                .map(row -> columns.stream()
                        .map(column -> row.getOrDefault(key(column.name()), Value.NULL))
                        .toList());
    }

    /** Adds a row that starts with these cells. The rest are NULL until {@link Row#set}. */
    public Row add(@Nullable Object... cells) {
        var row = new Row();
        for (int i = 0; i < cells.length; i++) row.set(columns.get(i).name(), cells[i]);
        rows.add(row.cells);
        return row;
    }

    public static final class Row {
        private final Map<String, Value> cells = new HashMap<>();

        private Row() {}

        Row set(String column, @Nullable Object value) {
            cells.put(key(column), Value.of(value));
            return this;
        }
    }

    /** The lower-case names by which an expression finds the columns. */
    public Set<String> keys() {
        return columns.stream().map(column -> key(column.name())).collect(Collectors.toSet());
    }

    /** The column that SHOW's LIKE applies to. */
    public String nameColumn() {
        return keys().contains("name") ? "name" : columns.get(0).name();
    }

    public Grid like(String column, String pattern) {
        return where(row ->
                Value.of(Like.matches(row.getOrDefault(key(column), Value.NULL).text(), pattern)));
    }

    public Grid where(Expression condition) {
        var kept = new Grid(columns);
        rows.stream().filter(row -> Operators.isTrue(condition.evaluate(row))).forEach(kept.rows::add);
        return kept;
    }

    /** Changes one column in place. */
    public Grid map(String column, UnaryOperator<Value> change) {
        rows.forEach(row -> row.computeIfPresent(key(column), (name, value) -> change.apply(value)));
        return this;
    }

    /** Picks and renames columns: {@code OLD=New} between spaces, with {@code ~} for a space in a name. */
    public Grid select(String renames) {
        var sources = new ArrayList<String>();
        var picked = new ArrayList<Column>();
        for (String rename : renames.split(" ", -1)) {
            String[] names = rename.split("=", 2);
            sources.add(key(names[0]));
            picked.add(columns.stream()
                    .filter(column -> column.name().equals(names[0]))
                    .findFirst()
                    .orElseThrow()
                    .named(names[1].replace('~', ' ')));
        }
        var selected = new Grid(picked);
        rows.forEach(row -> selected.add(sources.stream().map(row::get).toArray()));
        return selected;
    }

    public Rows toRows() {
        Rows.Listed result = Rows.of(columns);
        values().forEach(row -> result.row(row.toArray()));
        return result;
    }

    private static String key(String column) {
        return column.toLowerCase(Locale.ROOT);
    }
}
