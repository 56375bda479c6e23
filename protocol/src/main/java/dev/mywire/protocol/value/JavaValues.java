package dev.mywire.protocol.value;

import dev.mywire.protocol.Bytes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Java objects to SQL values. */
final class JavaValues {
    private JavaValues() {}

    static Value toValue(@Nullable Object object) {
        if (object == null) return Value.NULL;
        // Classes come before interfaces, against which a test is slow where it fails.
        if (object instanceof Number number) return toValue(number);
        if (object instanceof String text) return new Value.Text(text);
        if (object instanceof Value value) return value;
        if (object instanceof CharSequence || object instanceof Character || object instanceof UUID)
            return new Value.Text(object.toString());
        if (object instanceof Boolean flag) return new Value.Int(flag ? 1 : 0, false);
        if (object instanceof byte[] array) return new Value.Binary(Bytes.copyOf(array));
        if (object instanceof Bytes bytes) return new Value.Binary(bytes);
        if (object instanceof Enum<?> constant) return new Value.Text(constant.name());
        if (object instanceof LocalDate date) return DateValue.of(date);
        if (object instanceof LocalDateTime dateTime) return DateTimeValue.of(dateTime);
        if (object instanceof LocalTime time) return TimeValue.of(Duration.ofNanos(time.toNanoOfDay()));
        if (object instanceof Duration duration) return TimeValue.of(duration);
        if (object instanceof Year year) return new Value.Int(year.getValue(), false);
        if (object instanceof Instant || object instanceof OffsetDateTime || object instanceof ZonedDateTime) {
            return DateTimeValue.of(LocalDateTime.ofInstant(Instant.from((TemporalAccessor) object), ZoneOffset.UTC));
        }
        throw new IllegalArgumentException(
                "No SQL type stands for " + object.getClass().getName());
    }

    private static Value toValue(Number number) {
        if (number instanceof Double real) return new Value.Float64(real);
        if (number instanceof Float real) return new Value.Float32(real);
        if (number instanceof BigDecimal decimal) return new Value.Decimal(decimal);
        if (number instanceof BigInteger big) {
            if (big.bitLength() < 64) return new Value.Int(big.longValue(), false);
            return big.signum() > 0 && big.bitLength() == 64
                    ? new Value.Int(big.longValue(), true)
                    : new Value.Decimal(new BigDecimal(big));
        }
        if (number instanceof Long || number instanceof Integer || number instanceof Short || number instanceof Byte) {
            return new Value.Int(number.longValue(), false);
        }
        return new Value.Decimal(new BigDecimal(number.toString()));
    }
}
