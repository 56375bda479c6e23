package dev.mywire.server.expression;

import java.util.Locale;

/** SQL's LIKE, without case. It takes at most text × pattern steps, whatever the pattern. */
public final class Like {
    private Like() {}

    public static boolean matches(String text, String pattern) {
        int[] subject = text.toLowerCase(Locale.ROOT).codePoints().toArray();
        int[] wanted = pattern.toLowerCase(Locale.ROOT).codePoints().toArray();
        int at = 0;
        int next = 0;
        int afterPercent = -1;
        int retryAt = 0;
        while (at < subject.length) {
            boolean escaped = next + 1 < wanted.length && wanted[next] == '\\';
            if (next < wanted.length && wanted[next] == '%') {
                afterPercent = ++next;
                retryAt = at;
            } else if (next < wanted.length
                    && (wanted[next] == '_' || wanted[escaped ? next + 1 : next] == subject[at])) {
                next += escaped ? 2 : 1;
                at++;
            } else if (afterPercent >= 0) {
                next = afterPercent;
                at = ++retryAt;
            } else {
                return false;
            }
        }
        while (next < wanted.length && wanted[next] == '%') next++;
        return next == wanted.length;
    }
}
