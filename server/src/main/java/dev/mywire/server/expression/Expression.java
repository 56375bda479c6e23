package dev.mywire.server.expression;

import dev.mywire.protocol.value.Value;
import java.util.Map;

/** A parsed expression. {@code row} gives a column's value by its lower-case name. */
@FunctionalInterface
public interface Expression {
    Value evaluate(Map<String, Value> row);
}
