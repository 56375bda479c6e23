package dev.mywire.server.engine;

import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** MySQL's tokens for H2, which must be opened with {@link #SETTINGS}. */
public class H2Translator extends Translator {
    /** Names keep their case and compare without it, as column names do in MySQL. */
    public static final String SETTINGS = ";MODE=MySQL;DATABASE_TO_UPPER=FALSE;CASE_INSENSITIVE_IDENTIFIERS=TRUE";

    /** For each connection to run, so that words which MySQL does not reserve can be names. */
    public static final String FREE_KEYWORDS =
            "SET NON_KEYWORDS USER, VALUE, YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, AUTHORIZATION,"
                    + " ASYMMETRIC, SYMMETRIC, QUALIFY, MINUS, ROWNUM, UESCAPE, ARRAY";

    public H2Translator() {}

    /** H2's message without the statement and the build number that it appends. */
    public static String message(SQLException failure) {
        return String.valueOf(failure.getMessage()).split("; SQL statement:| \\[\\d+-\\d+]$", 2)[0];
    }

    @Override
    protected @Nullable String phrase(TokenCursor in) {
        Token before = in.peek(-1);
        boolean startsOperand = before.kind() == TokenKind.SYMBOL
                ? !before.is(")")
                : Stream.of("SELECT", "WHERE", "AND", "OR", "ON", "BY", "LIKE", "DISTINCT")
                        .anyMatch(before::is);
        // H2 has no operator for comparing bytes, so the comparison stays blind to case.
        if (startsOperand && in.accept("BINARY")) return "";
        if (in.accept("NOW", "(", ")")) return "LOCALTIMESTAMP(0)";
        return super.phrase(in);
    }
}
