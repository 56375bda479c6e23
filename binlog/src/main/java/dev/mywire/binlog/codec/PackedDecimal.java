package dev.mywire.binlog.codec;

import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.ProtocolException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;

/** DECIMAL's stored form: groups of nine digits in four bytes, with all bits inverted in a negative number. */
public final class PackedDecimal {
    private static final int GROUP = 9;
    private static final int MAX_PRECISION = 81;
    private static final int MAX_LONG_DIGITS = 18;
    private static final int[] BYTES = {0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
    private static final int[] POWERS =
            IntStream.iterate(1, power -> power * 10).limit(GROUP + 1).toArray();

    /** How many digits each group has, from the highest. */
    private final int[] groups;

    private final int precision;
    private final int scale;

    public PackedDecimal(int precision, int scale) {
        if (precision < 1 || precision > MAX_PRECISION || scale > precision)
            throw new ProtocolException("There is no DECIMAL(" + precision + "," + scale + ")");
        int whole = precision - scale;
        var digits = new int[whole / GROUP + scale / GROUP + 2];
        Arrays.fill(digits, GROUP);
        digits[0] = whole % GROUP;
        digits[digits.length - 1] = scale % GROUP;
        this.groups = Arrays.stream(digits).filter(count -> count > 0).toArray();
        this.precision = precision;
        this.scale = scale;
    }

    public BigDecimal read(PayloadReader in) {
        boolean negative = (in.peek() & 0x80) == 0;
        if (precision <= MAX_LONG_DIGITS) {
            long unscaled = 0;
            for (int i = 0; i < groups.length; i++) unscaled = unscaled * POWERS[groups[i]] + group(in, i, negative);
            return BigDecimal.valueOf(negative ? -unscaled : unscaled, scale);
        }
        BigInteger unscaled = BigInteger.ZERO;
        for (int i = 0; i < groups.length; i++) {
            unscaled = unscaled.multiply(BigInteger.valueOf(POWERS[groups[i]]))
                    .add(BigInteger.valueOf(group(in, i, negative)));
        }
        return new BigDecimal(negative ? unscaled.negate() : unscaled, scale);
    }

    private long group(PayloadReader in, int index, boolean negative) {
        int size = BYTES[groups[index]];
        long value = Numbers.bigEndian(in, size);
        if (index == 0) value ^= 1L << (8 * size - 1);
        if (negative) value ^= (1L << (8 * size)) - 1;
        if (value >= POWERS[groups[index]]) throw new ProtocolException("A DECIMAL holds something other than digits");
        return value;
    }
}
