package dev.mywire.protocol.value;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/**
 * Takes the cells of one row from left to right. Each value is encoded as its column's declared type, converted if it
 * has to be; one that does not fit is an {@link IllegalArgumentException}. A null is SQL's NULL. It is valid only
 * during the call that is given it, on that thread, and keeps no array or stream.
 */
public interface RowWriter {
    RowWriter addNull();

    RowWriter add(boolean value);

    /** In a BIGINT UNSIGNED or BIT column, a negative value stands for one of 2^63 and above. */
    RowWriter add(long value);

    RowWriter add(float value);

    RowWriter add(double value);

    /** Adds {@code unscaled} × 10^-{@code scale} without a BigDecimal. */
    RowWriter addDecimal(long unscaled, int scale);

    RowWriter add(@Nullable BigDecimal value);

    RowWriter add(@Nullable String value);

    /** Adds bytes as they are: binary data, or text that is already in the column's character set. */
    RowWriter add(byte @Nullable [] value);

    RowWriter add(@Nullable LocalDateTime value);

    RowWriter add(Value value);

    /** Adds anything that {@link Value#of} takes. */
    RowWriter addObject(@Nullable Object value);
}
