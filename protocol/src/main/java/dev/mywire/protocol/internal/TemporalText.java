package dev.mywire.protocol.internal;

import static dev.mywire.protocol.internal.NumberText.putPair;

import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.value.DateTimeValue;
import dev.mywire.protocol.value.TimeValue;

/** Dates and times to and from the text of a row. */
public final class TemporalText {
    private static final int DATE_LENGTH = "0000-00-00".length();
    private static final int DATETIME_LENGTH = "0000-00-00 00:00:00".length();
    private static final int MAX_DECIMALS = 6;
    private static final int[] MICROS_PER_DIGIT = {1_000_000, 100_000, 10_000, 1000, 100, 10, 1};

    private TemporalText() {}

    /** Parses {@code YYYY-MM-DD[ hh:mm:ss[.ffffff]]}. */
    public static DateTimeValue parseDateTime(byte[] text, int at, int length) {
        boolean hasTime = length >= DATETIME_LENGTH
                && (text[at + 10] == ' ' || text[at + 10] == 'T')
                && text[at + 13] == ':'
                && text[at + 16] == ':';
        if ((hasTime || length == DATE_LENGTH) && text[at + 4] == '-' && text[at + 7] == '-') {
            int year = (int) Digits.read(text, at, 4);
            int month = Digits.pair(text, at + 5);
            int day = Digits.pair(text, at + 8);
            int hour = hasTime ? Digits.pair(text, at + 11) : 0;
            int minute = hasTime ? Digits.pair(text, at + 14) : 0;
            int second = hasTime ? Digits.pair(text, at + 17) : 0;
            int micros = hasTime ? fraction(text, at + DATETIME_LENGTH, at + length) : 0;
            if ((year | month | day | hour | minute | second | micros) >= 0) {
                return DateTimeValue.decoded(year, month, day, hour, minute, second, micros);
            }
        }
        throw NumberText.notA("date", text, at, length);
    }

    /** Parses {@code [-]h:mm:ss[.ffffff]}, with any number of hours. */
    public static TimeValue parseTime(byte[] text, int at, int length) {
        int end = at + length;
        boolean negative = length > 0 && text[at] == '-';
        int start = negative ? at + 1 : at;
        int colon = start;
        while (colon < end && text[colon] != ':') colon++;
        if (colon > start && colon - start <= 9 && end - colon >= ":00:00".length() && text[colon + 3] == ':') {
            int hours = (int) Digits.read(text, start, colon - start);
            int minute = Digits.pair(text, colon + 1);
            int second = Digits.pair(text, colon + 4);
            int micros = fraction(text, colon + 6, end);
            if ((hours | minute | second | micros) >= 0)
                return TimeValue.decoded(negative, hours, minute, second, micros);
        }
        throw NumberText.notA("time", text, at, length);
    }

    /** The microseconds of an optional fraction of up to nine digits, or -1. */
    private static int fraction(byte[] text, int at, int end) {
        if (at == end) return 0;
        int count = end - at - 1;
        if (text[at] != '.' || count > 9) return -1;
        int kept = Math.min(count, MAX_DECIMALS);
        if (count > kept && Digits.read(text, at + 1, count) < 0) return -1;
        return (int) Digits.read(text, at + 1, kept) * MICROS_PER_DIGIT[kept];
    }

    public static void writeDate(PayloadWriter out, int year, int month, int day) {
        int at = out.extend(DATE_LENGTH);
        byte[] array = out.array();
        putPair(array, at, year / 100);
        putPair(array, at + 2, year % 100);
        array[at + 4] = '-';
        putPair(array, at + 5, month);
        array[at + 7] = '-';
        putPair(array, at + 8, day);
    }

    /** Writes that many fractional digits, or six if the value needs more. */
    public static void write(PayloadWriter out, DateTimeValue value, int decimals) {
        writeDate(out, value.year(), value.month(), value.day());
        writeClock(out.int1(' '), value.hour(), value.minute(), value.second(), value.micros(), decimals);
    }

    /** Writes that many fractional digits, or six if the value needs more. */
    public static void write(PayloadWriter out, TimeValue value, int decimals) {
        if (value.negative()) out.int1('-');
        if (value.hours() >= 100) NumberText.writeDigits(out, value.hours() / 100, 1);
        writeClock(out, value.hours() % 100, value.minute(), value.second(), value.micros(), decimals);
    }

    private static void writeClock(PayloadWriter out, int hour, int minute, int second, int micros, int decimals) {
        int digits = decimals > MAX_DECIMALS ? 0 : decimals;
        if (digits < MAX_DECIMALS && micros % MICROS_PER_DIGIT[digits] != 0) digits = MAX_DECIMALS;
        int at = out.extend("00:00:00.000000".length());
        byte[] array = out.array();
        putPair(array, at, hour);
        array[at + 2] = ':';
        putPair(array, at + 3, minute);
        array[at + 5] = ':';
        putPair(array, at + 6, second);
        array[at + 8] = '.';
        putPair(array, at + 9, micros / 10_000);
        putPair(array, at + 11, micros / 100 % 100);
        putPair(array, at + 13, micros % 100);
        out.truncate(at + (digits == 0 ? 8 : 9 + digits));
    }
}
