package dev.mywire.server.expression;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.value.DateTimeValue;
import dev.mywire.protocol.value.DateValue;
import dev.mywire.protocol.value.TimeValue;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.SqlError;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.function.BinaryOperator;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** MySQL's logic, comparison and arithmetic. NULL spreads, and text compares without case. */
public final class Operators {
    private static final Pattern LEADING_NUMBER =
            Pattern.compile("\\s*([+-]?(\\d{1,80}(\\.\\d{0,80})?|\\.\\d{1,80})([eE][+-]?\\d{1,3})?)");
    private static final int DIVISION_DIGITS = 4;
    private static final int MAX_SCALE = 30;
    private static final int MAX_DIGITS = 81;
    private static final int LONG_DIGITS = 18;

    private Operators() {}

    public static boolean isTrue(Value value) {
        if (value instanceof Value.Int whole) return whole.value() != 0;
        return value != Value.NULL && toDecimal(value).signum() != 0;
    }

    private static boolean isFalse(Value value) {
        return value != Value.NULL && !isTrue(value);
    }

    static Value not(Value value) {
        return value == Value.NULL ? value : Value.of(!isTrue(value));
    }

    static Value and(Value a, Value b) {
        if (isFalse(a) || isFalse(b)) return Value.of(false);
        return a == Value.NULL || b == Value.NULL ? Value.NULL : Value.of(true);
    }

    static Value or(Value a, Value b) {
        return not(and(not(a), not(b)));
    }

    static Value equal(Value a, Value b) {
        return compare(a, b, order -> order == 0);
    }

    static Value same(Value a, Value b) {
        return a == Value.NULL || b == Value.NULL ? Value.of(a == b) : equal(a, b);
    }

    static Value compare(Value a, Value b, IntPredicate test) {
        if (a == Value.NULL || b == Value.NULL) return Value.NULL;
        if (isNumber(a) || isNumber(b)) return Value.of(test.test(toDecimal(a).compareTo(toDecimal(b))));
        if (a instanceof Value.Binary || b instanceof Value.Binary)
            return Value.of(test.test(
                    Arrays.compareUnsigned(toBytes(a).toArray(), toBytes(b).toArray())));
        return Value.of(test.test(a.text().compareToIgnoreCase(b.text())));
    }

    static Value like(Value text, Value pattern) {
        return text == Value.NULL || pattern == Value.NULL
                ? Value.NULL
                : Value.of(Like.matches(text.text(), pattern.text()));
    }

    static Value add(Value a, Value b) {
        return calculate(a, b, BigDecimal::add);
    }

    static Value subtract(Value a, Value b) {
        return calculate(a, b, BigDecimal::subtract);
    }

    static Value multiply(Value a, Value b) {
        return calculate(a, b, BigDecimal::multiply);
    }

    static Value divide(Value a, Value b) {
        if (a == Value.NULL || !isTrue(b)) return Value.NULL;
        if (!isExact(a) || !isExact(b))
            return real(toDecimal(a).doubleValue() / toDecimal(b).doubleValue());
        BigDecimal dividend = toDecimal(a);
        return decimal(dividend.divide(toDecimal(b), dividend.scale() + DIVISION_DIGITS, RoundingMode.HALF_UP));
    }

    private static Value calculate(Value a, Value b, BinaryOperator<BigDecimal> operator) {
        if (a == Value.NULL || b == Value.NULL) return Value.NULL;
        BigDecimal result = operator.apply(toDecimal(a), toDecimal(b));
        if (!isExact(a) || !isExact(b)) return real(result.doubleValue());
        if (!(a instanceof Value.Int && b instanceof Value.Int)) return decimal(result);
        Value whole = Value.of(result.toBigInteger());
        if (whole instanceof Value.Int) return whole;
        throw outOfRange("BIGINT");
    }

    private static Value real(double value) {
        if (!Double.isFinite(value)) throw outOfRange("DOUBLE");
        return Value.of(value);
    }

    private static Value decimal(BigDecimal value) {
        if (value.precision() - value.scale() > MAX_DIGITS) throw outOfRange("DECIMAL");
        return Value.of(value.scale() > MAX_SCALE ? value.setScale(MAX_SCALE, RoundingMode.HALF_UP) : value);
    }

    private static SqlError outOfRange(String type) {
        return new SqlError(ErrorCode.of(1690), type + " value is out of range");
    }

    static Value parseNumber(String literal) {
        if (literal.contains("e") || literal.contains("E") || literal.length() > 2 * MAX_DIGITS) {
            double value = Double.parseDouble(literal);
            if (Double.isInfinite(value))
                throw new SqlError(
                        ErrorCode.of(1367), "Illegal double '%.64s' value found during parsing".formatted(literal));
            return Value.of(value);
        }
        if (literal.contains(".")) return decimal(new BigDecimal(literal));
        return literal.length() <= LONG_DIGITS
                ? new Value.Int(Long.parseLong(literal), false)
                : Value.of(new BigInteger(literal));
    }

    /** Text counts as the number that it starts with, or else zero. */
    public static BigDecimal toDecimal(Value value) {
        if (value instanceof Value.Int whole) return new BigDecimal(whole.toBigInteger());
        if (value instanceof Value.Decimal decimal) return decimal.value();
        boolean temporal = value instanceof DateValue || value instanceof DateTimeValue || value instanceof TimeValue;
        Matcher number = LEADING_NUMBER.matcher(temporal ? value.text().replaceAll("(?<=.)[-: ]", "") : value.text());
        return number.lookingAt() ? new BigDecimal(number.group(1)) : BigDecimal.ZERO;
    }

    static Bytes toBytes(Value value) {
        return value instanceof Value.Binary binary ? binary.bytes() : Bytes.utf8(value.text());
    }

    private static boolean isExact(Value value) {
        return value instanceof Value.Int || value instanceof Value.Decimal;
    }

    private static boolean isNumber(Value value) {
        return isExact(value) || value instanceof Value.Float32 || value instanceof Value.Float64;
    }
}
