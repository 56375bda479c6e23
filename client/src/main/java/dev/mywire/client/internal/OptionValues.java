package dev.mywire.client.internal;

import java.time.DateTimeException;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;

/** Reads the values of named options. A value that is unfit is an {@link IllegalArgumentException}. */
public final class OptionValues {
    private OptionValues() {}

    /** Sets an option through a function that may refuse the value, and adds the option's name to the refusal. */
    public static <T> T named(String name, Supplier<T> setter) {
        try {
            return setter.get();
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new IllegalArgumentException("Option '" + name + "': " + e.getMessage(), e);
        }
    }

    public static boolean flag(String value) {
        return switch (value.strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw new IllegalArgumentException("expected true or false");
        };
    }

    /** A whole number from 0 up. */
    public static int count(String value) {
        String digits = value.strip();
        boolean fits =
                !digits.isEmpty() && digits.length() <= 10 && digits.chars().allMatch(c -> c >= '0' && c <= '9');
        if (!fits || Long.parseLong(digits) > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("expected a whole number from 0 to " + Integer.MAX_VALUE);
        }
        return Integer.parseInt(digits);
    }

    /** A constant in any letter case, with or without the underscores or with hyphens for them. */
    public static <E extends Enum<E>> E choice(Class<E> type, String value) {
        String wanted = value.strip().replace("-", "").replace("_", "");
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> constant.name().replace("_", "").equalsIgnoreCase(wanted))
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("expected one of " + Arrays.toString(type.getEnumConstants())));
    }
}
