package dev.mywire.binlog.codec;

import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.value.DateTimeValue;
import dev.mywire.protocol.value.DateValue;
import dev.mywire.protocol.value.TimeValue;
import java.time.Duration;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;

/** Dates and times in their three stored forms: before MySQL 5.6, since, and MariaDB 5.3's with fractions. */
public final class Temporals {
    private static final int MICROS = 1_000_000;
    private static final int SECONDS_PER_DAY = 86_400;
    private static final int[] MICROS_PER_UNIT = {MICROS, 100_000, 10_000, 1000, 100, 10, 1};
    private static final int[] MARIADB_DATETIME_BYTES = {5, 6, 6, 7, 7, 7, 8};
    private static final int[] MARIADB_TIME_BYTES = {3, 4, 4, 5, 5, 5, 6};
    private static final long MARIADB_TIME_ZERO = 839L * 3600 * MICROS;

    private Temporals() {}

    public static DateValue date(PayloadReader in) {
        int bits = in.int3();
        return DateTimeValue.decoded(bits >> 9, bits >> 5 & 15, bits & 31, 0, 0, 0, 0)
                .date();
    }

    public static DateTimeValue dateTime(PayloadReader in, int decimals) {
        long whole = Numbers.bigEndian(in, 5) - (1L << 39);
        return packedDateTime((whole << 24) + fraction(in, decimals));
    }

    public static DateTimeValue timestamp(PayloadReader in, int decimals) {
        return utc(Numbers.bigEndian(in, 4), fraction(in, decimals));
    }

    public static TimeValue time(PayloadReader in, int decimals) {
        // Clock and fraction are one signed number, so a negative time's fraction borrows from its seconds.
        int fractionBytes = (decimals + 1) / 2;
        int fractionBits = 8 * fractionBytes;
        long signed = Numbers.bigEndian(in, 3 + fractionBytes) - (1L << (23 + fractionBits));
        long size = Math.abs(signed);
        long micros = (size & ((1L << fractionBits) - 1)) * MICROS_PER_UNIT[2 * fractionBytes];
        return clock(signed < 0, size >> fractionBits, (int) micros);
    }

    private static int fraction(PayloadReader in, int decimals) {
        int size = (decimals + 1) / 2;
        return (int) Numbers.bigEndian(in, size) * MICROS_PER_UNIT[2 * size];
    }

    /** The 64-bit form inside JSON. */
    static DateTimeValue packedDateTime(long packed) {
        int yearMonth = (int) (packed >> 46);
        int rest = (int) (packed >> 24);
        return DateTimeValue.decoded(
                yearMonth / 13,
                yearMonth % 13,
                rest >> 17 & 31,
                rest >> 12 & 31,
                rest >> 6 & 63,
                rest & 63,
                (int) packed & 0xFF_FFFF);
    }

    /** The 64-bit form inside JSON. */
    static TimeValue packedTime(long packed) {
        long size = Math.abs(packed);
        return clock(packed < 0, size >> 24, (int) size & 0xFF_FFFF);
    }

    private static TimeValue clock(boolean negative, long bits, int micros) {
        return TimeValue.decoded(negative, bits >> 12, (int) bits >> 6 & 63, (int) bits & 63, micros);
    }

    public static DateTimeValue oldDateTime(PayloadReader in, int decimals) {
        if (decimals > 0) return mariaDbDateTime(in, decimals);
        long digits = in.int8();
        int date = (int) (digits / 1_000_000);
        int time = (int) (digits % 1_000_000);
        return DateTimeValue.decoded(
                date / 10_000, date / 100 % 100, date % 100, time / 10_000, time / 100 % 100, time % 100, 0);
    }

    private static DateTimeValue mariaDbDateTime(PayloadReader in, int decimals) {
        long micros = Numbers.bigEndian(in, MARIADB_DATETIME_BYTES[decimals]) * MICROS_PER_UNIT[decimals];
        int days = (int) (micros / MICROS / SECONDS_PER_DAY);
        int second = (int) (micros / MICROS % SECONDS_PER_DAY);
        return DateTimeValue.decoded(
                days / 32 / 13, days / 32 % 13, days % 32, second / 3600, second / 60 % 60, second % 60, (int)
                        (micros % MICROS));
    }

    public static DateTimeValue oldTimestamp(PayloadReader in, int decimals) {
        if (decimals == 0) return utc(in.uint4(), 0);
        long seconds = Numbers.bigEndian(in, 4);
        return utc(seconds, (int) Numbers.bigEndian(in, (decimals + 1) / 2) * MICROS_PER_UNIT[decimals]);
    }

    public static TimeValue oldTime(PayloadReader in, int decimals) {
        if (decimals > 0) return mariaDbTime(in, decimals);
        int signed = in.int3() << 8 >> 8;
        int digits = Math.abs(signed);
        return TimeValue.decoded(signed < 0, digits / 10_000, digits / 100 % 100, digits % 100, 0);
    }

    private static TimeValue mariaDbTime(PayloadReader in, int decimals) {
        long micros =
                Numbers.bigEndian(in, MARIADB_TIME_BYTES[decimals]) * MICROS_PER_UNIT[decimals] - MARIADB_TIME_ZERO;
        return TimeValue.of(Duration.of(micros, ChronoUnit.MICROS));
    }

    /** No TIMESTAMP can hold the epoch itself: zero stands for the zero date. */
    private static DateTimeValue utc(long seconds, int micros) {
        if (seconds == 0 && micros == 0) return DateTimeValue.ZERO;
        LocalDate date = LocalDate.ofEpochDay(seconds / SECONDS_PER_DAY);
        int second = (int) (seconds % SECONDS_PER_DAY);
        return DateTimeValue.decoded(
                date.getYear(),
                date.getMonthValue(),
                date.getDayOfMonth(),
                second / 3600,
                second / 60 % 60,
                second % 60,
                micros);
    }
}
