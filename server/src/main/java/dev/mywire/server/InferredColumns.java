package dev.mywire.server;

import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.value.Value;
import java.util.List;

/** Picks the column that holds all of some values without loss. */
final class InferredColumns {
    private static final int MAX_VARCHAR = 16_383;
    private static final int MAX_PRECISION = 65;

    private InferredColumns() {}

    static Column of(String name, List<Value> cells) {
        List<Value> values = cells.stream().filter(value -> value != Value.NULL).toList();
        if (values.stream().anyMatch(Value.Binary.class::isInstance)) return Column.blob(name);
        if (values.isEmpty()) return Column.varchar(name, 255);
        if (values.stream()
                .allMatch(value -> value instanceof Value.Int whole && (whole.value() >= 0 || !whole.unsigned())))
            return Column.bigint(name);
        if (values.stream()
                .allMatch(value -> value instanceof Value.Int whole && (whole.value() >= 0 || whole.unsigned())))
            return Column.bigint(name).unsigned();
        if (values.stream().allMatch(value -> value instanceof Value.Int || value instanceof Value.Decimal)) {
            return Column.decimal(name, MAX_PRECISION, Math.min(30, fractionDigits(values)));
        }
        ColumnType type = values.get(0).type();
        if (type != ColumnType.VAR_STRING && values.stream().allMatch(value -> value.type() == type)) {
            boolean timed = type == ColumnType.DATETIME || type == ColumnType.TIME;
            return timed ? Column.temporal(name, type, fractionDigits(values)) : Column.of(name, type);
        }
        int longest =
                values.stream().mapToInt(value -> value.text().length()).max().orElse(0);
        return longest <= MAX_VARCHAR ? Column.varchar(name, Math.max(longest, 1)) : Column.text(name);
    }

    private static int fractionDigits(List<Value> values) {
        return values.stream()
                .map(Value::text)
                .mapToInt(text -> text.contains(".") ? text.length() - text.indexOf('.') - 1 : 0)
                .max()
                .orElse(0);
    }
}
