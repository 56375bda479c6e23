package dev.mywire.server.expression;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.ProtocolException;
import dev.mywire.protocol.internal.TemporalText;
import dev.mywire.protocol.value.TimeValue;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.engine.TimeZones;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The clock, and what tools use to find a server's time zone. A value that is no valid time gives NULL. */
final class TimeFunctions {
    static final Map<String, Functions.Strict> ALL = Map.ofEntries(
            clock("NOW", TimeFunctions::now),
            clock("CURRENT_TIMESTAMP", TimeFunctions::now),
            clock("LOCALTIMESTAMP", TimeFunctions::now),
            clock("SYSDATE", TimeFunctions::now),
            clock("UTC_TIMESTAMP", zone -> now(ZoneOffset.UTC)),
            clock("CURDATE", LocalDate::now),
            clock("CURRENT_DATE", LocalDate::now),
            clock("CURTIME", zone -> now(zone).toLocalTime()),
            clock("CURRENT_TIME", zone -> now(zone).toLocalTime()),
            clock("UNIX_TIMESTAMP", zone -> Instant.now().getEpochSecond()),
            ofValues("CONVERT_TZ", 3, TimeFunctions::convertZone),
            ofValues("TIMEDIFF", 2, TimeFunctions::difference),
            ofValues(
                    "TIME_TO_SEC", 1, values -> time(values.get(0)).toDuration().toSeconds()),
            ofValues(
                    "TIME_FORMAT",
                    2,
                    values -> format(time(values.get(0)), values.get(1).text())));

    private TimeFunctions() {}

    private static Map.Entry<String, Functions.Strict> clock(String name, Function<ZoneId, Object> read) {
        return Map.entry(
                name,
                new Functions.Strict(
                        0,
                        0,
                        (session, values) ->
                                Value.of(read.apply(session.variables().timeZone()))));
    }

    private static Map.Entry<String, Functions.Strict> ofValues(
            String name, int count, Function<List<Value>, Object> body) {
        return Map.entry(name, new Functions.Strict(count, count, (session, values) -> {
            try {
                return Value.of(body.apply(values));
            } catch (ProtocolException | DateTimeException | IllegalArgumentException e) {
                session.warn(ErrorCode.TRUNCATED_WRONG_VALUE, "Incorrect value in " + name + "(): " + e.getMessage());
                return Value.NULL;
            }
        }));
    }

    private static LocalDateTime now(ZoneId zone) {
        return LocalDateTime.now(zone).truncatedTo(ChronoUnit.SECONDS);
    }

    private static Object convertZone(List<Value> values) {
        Optional<ZoneId> from = TimeZones.parse(values.get(1).text());
        Optional<ZoneId> to = TimeZones.parse(values.get(2).text());
        if (from.isEmpty() || to.isEmpty()) return Value.NULL;
        return dateTime(values.get(0))
                .atZone(from.get())
                .withZoneSameInstant(to.get())
                .toLocalDateTime();
    }

    private static Duration difference(List<Value> values) {
        if (hasDate(values.get(0))) return Duration.between(dateTime(values.get(1)), dateTime(values.get(0)));
        return time(values.get(0)).toDuration().minus(time(values.get(1)).toDuration());
    }

    private static String format(TimeValue time, String pattern) {
        var text = new StringBuilder(time.negative() ? "-" : "");
        for (int i = 0; i < pattern.length(); i++) {
            boolean isField = pattern.charAt(i) == '%' && i + 1 < pattern.length();
            text.append(isField ? field(time, pattern.charAt(++i)) : pattern.charAt(i));
        }
        return text.toString();
    }

    private static String field(TimeValue time, char letter) {
        int hourOfTwelve = (time.hours() + 11) % 12 + 1;
        return switch (letter) {
            case 'H' -> twoDigits(time.hours());
            case 'k' -> Integer.toString(time.hours());
            case 'h', 'I' -> twoDigits(hourOfTwelve);
            case 'l' -> Integer.toString(hourOfTwelve);
            case 'i' -> twoDigits(time.minute());
            case 's', 'S' -> twoDigits(time.second());
            case 'f' -> Integer.toString(1_000_000 + time.micros()).substring(1);
            case 'p' -> time.hours() % 24 < 12 ? "AM" : "PM";
            case 'T' -> format(time, "%H:%i:%s").replace("-", "");
            case 'r' -> format(time, "%h:%i:%s %p").replace("-", "");
            default -> Character.toString(letter);
        };
    }

    private static String twoDigits(int value) {
        return (value < 10 ? "0" : "") + value;
    }

    private static boolean hasDate(Value value) {
        return value.text().indexOf('-') > 0;
    }

    private static LocalDateTime dateTime(Value value) {
        byte[] text = value.text().getBytes(UTF_8);
        return TemporalText.parseDateTime(text, 0, text.length).toLocalDateTime();
    }

    private static TimeValue time(Value value) {
        if (hasDate(value)) return (TimeValue) Value.of(dateTime(value).toLocalTime());
        byte[] text = value.text().getBytes(UTF_8);
        return TemporalText.parseTime(text, 0, text.length);
    }
}
