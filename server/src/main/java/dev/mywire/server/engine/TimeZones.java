package dev.mywire.server.engine;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The values of {@code time_zone}. */
public final class TimeZones {
    private static final Pattern OFFSET = Pattern.compile("([+-])(\\d{1,2}):(\\d{2})");

    private TimeZones() {}

    public static Optional<ZoneId> parse(String name) {
        if (name.equalsIgnoreCase("SYSTEM")) return Optional.of(ZoneId.systemDefault());
        Matcher offset = OFFSET.matcher(name);
        if (!offset.matches())
            return ZoneId.getAvailableZoneIds().stream()
                    .filter(name::equalsIgnoreCase)
                    .findFirst()
                    .map(ZoneId::of);
        int minutes = Integer.parseInt(offset.group(3));
        int seconds = Integer.parseInt(offset.group(2)) * 3600 + minutes * 60;
        if (minutes > 59 || seconds > 14 * 3600) return Optional.empty();
        return Optional.of(ZoneOffset.ofTotalSeconds(offset.group(1).equals("-") ? -seconds : seconds));
    }
}
