package dev.mywire.protocol;

import dev.mywire.protocol.value.DateTimeValue;
import dev.mywire.protocol.value.DateValue;
import dev.mywire.protocol.value.TimeValue;
import dev.mywire.protocol.value.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Values of every kind, with the extremes made likely. */
public final class RandomValues {
    private RandomValues() {}

    public static Value any(Random random) {
        return switch (random.nextInt(10)) {
            case 0 -> Value.NULL;
            case 1 -> new Value.Int(random.nextLong() >> random.nextInt(64), random.nextBoolean());
            case 2 ->
                new Value.Float32(
                        finite(() -> Float.intBitsToFloat(random.nextInt())).floatValue());
            case 3 ->
                new Value.Float64(
                        random.nextBoolean()
                                ? random.nextInt() / Math.pow(10, random.nextInt(12))
                                : finite(() -> Double.longBitsToDouble(random.nextLong())));
            case 4 ->
                new Value.Decimal(new BigDecimal(
                        new BigInteger(random.nextInt(216), random)
                                .multiply(BigInteger.valueOf(random.nextBoolean() ? 1 : -1)),
                        random.nextInt(31)));
            case 5 ->
                new Value.Text(random.ints(random.nextInt(9), 0, 9)
                        .mapToObj(List.of("'", "\"", "\\", "\0", "😀", "?", "/*", "é", "-- ")::get)
                        .collect(Collectors.joining()));
            case 6 -> new Value.Binary(Bytes.wrap(new BigInteger(random.nextInt(2400), random).toByteArray()));
            case 7 -> new DateValue(part(random, 10_000), part(random, 13), part(random, 32));
            case 8 ->
                new DateTimeValue(
                        part(random, 10_000),
                        part(random, 13),
                        part(random, 32),
                        part(random, 24),
                        part(random, 60),
                        part(random, 60),
                        part(random, 1_000_000));
            default ->
                new TimeValue(
                        random.nextBoolean(),
                        part(random, 839),
                        part(random, 60),
                        part(random, 60),
                        part(random, 1_000_000));
        };
    }

    private static int part(Random random, int bound) {
        return random.nextBoolean() ? 0 : random.nextInt(bound);
    }

    private static Double finite(DoubleSupplier source) {
        return DoubleStream.generate(source)
                .filter(Double::isFinite)
                .findFirst()
                .orElseThrow();
    }
}
