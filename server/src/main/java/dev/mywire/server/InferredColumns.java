package dev.mywire.server;

import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.value.Value;
import java.util.List;
import java.util.function.Predicate;

/** Picks the column that holds all of some values without loss. */
final class InferredColumns {
    private static final int MAX_VARCHAR = 16_383;
    private static final int MAX_PRECISION = 65;

    private InferredColumns() {}

    /** @param values those that are not NULL */
    static Column of(String name, List<Value> values) {
        if (!all(values, value -> !(value instanceof Value.Binary))) return Column.blob(name);
        if (values.isEmpty()) return Column.varchar(name, 255);
        if (all(values, value -> value instanceof Value.Int whole && (whole.value() >= 0 || !whole.unsigned())))
            return Column.bigint(name);
        if (all(values, value -> value instanceof Value.Int whole && (whole.value() >= 0 || whole.unsigned())))
            return Column.bigint(name).unsigned();
        if (all(values, value -> value instanceof Value.Int || value instanceof Value.Decimal)) {
            return Column.decimal(name, MAX_PRECISION, Math.min(30, fractionDigits(values)));
        }
        ColumnType type = values.get(0).type();
        if (type != ColumnType.VAR_STRING && all(values, value -> value.type() == type)) {
            boolean timed = type == ColumnType.DATETIME || type == ColumnType.TIME;
            return timed ? Column.temporal(name, type, fractionDigits(values)) : Column.of(name, type);
        }
        int longest =
                values.stream().mapToInt(value -> value.text().length()).max().orElse(0);
        return longest <= MAX_VARCHAR ? Column.varchar(name, Math.max(longest, 1)) : Column.text(name);
    }

    /** A loop, because setting a stream up costs more than a small result does. */
    private static boolean all(List<Value> values, Predicate<Value> test) {
        for (Value value : values) if (!test.test(value)) return false;
        return true;
    }

    private static int fractionDigits(List<Value> values) {
        return values.stream()
                .map(Value::text)
                .mapToInt(text -> text.contains(".") ? text.length() - text.indexOf('.') - 1 : 0)
                .max()
                .orElse(0);
    }
}
