package dev.mywire.protocol.internal;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.sql.SqlLexer;
import dev.mywire.protocol.sql.SqlSyntax;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Finds passwords and their hashes in SQL: the values after IDENTIFIED, in SET PASSWORD, and those given to anything
 * whose name is or ends in {@code PASSWORD}, be it a function, an option or a column.
 */
public final class Passwords {
    private static final Bytes HIDDEN = Bytes.utf8("<hidden>");
    private static final String NAME = "PASSWORD";

    private Passwords() {}

    /** The literals and placeholders that hold a password. */
    public static List<Token> find(Bytes sql, SqlSyntax syntax) {
        if (!mentions(sql, NAME) && !mentions(sql, "IDENTIFIED")) return List.of();
        List<Token> found = new ArrayList<>();
        var lexer = new SqlLexer(sql, syntax);
        boolean inAccountStatement = false;
        boolean isNext = false;
        boolean afterSet = false;
        for (TokenKind kind = lexer.nextCode(); kind != TokenKind.END; kind = lexer.nextCode()) {
            if (isValue(kind)) {
                if (isNext) found.add(lexer.token());
            } else if (kind == TokenKind.SEMICOLON) {
                inAccountStatement = false;
                isNext = false;
            } else if (lexer.is("IDENTIFIED") || (afterSet && lexer.is(NAME))) {
                inAccountStatement = true;
                isNext = false;
            } else if (inAccountStatement
                    && Stream.of("BY", "AS", "USING", "REPLACE", "=").anyMatch(lexer::is)) {
                isNext = true;
            } else if (!lexer.is("(") && !lexer.is("=") && !isIntroducer(lexer.token())) {
                isNext = namesPassword(lexer.token());
            }
            afterSet = lexer.is("SET");
        }
        return found;
    }

    /** The text with {@code <hidden>} for each of the literals that {@link #find} gave. */
    public static Bytes hide(Bytes sql, List<Token> passwords) {
        if (passwords.isEmpty()) return sql;
        var out = new PayloadWriter(sql.length());
        int copied = 0;
        for (Token password : passwords) {
            if (password.kind() == TokenKind.PLACEHOLDER) continue;
            out.bytes(sql.slice(copied, password.start())).bytes(HIDDEN);
            copied = password.end();
        }
        return out.bytes(sql.slice(copied, sql.length())).toBytes();
    }

    /** The text with {@code <hidden>} for each password. */
    public static Bytes hide(Bytes sql, SqlSyntax syntax) {
        return hide(sql, find(sql, syntax));
    }

    public static String hide(String sql, SqlSyntax syntax) {
        return hide(Bytes.utf8(sql), syntax.withCharacterSet(CharacterSet.UTF8MB4))
                .toUtf8();
    }

    private static boolean isValue(TokenKind kind) {
        return kind == TokenKind.STRING
                || kind == TokenKind.HEX
                || kind == TokenKind.UNTERMINATED
                || kind == TokenKind.PLACEHOLDER;
    }

    private static boolean isIntroducer(Token token) {
        return token.kind() == TokenKind.WORD
                && token.text().startsWith("_")
                && CharacterSet.named(token.text().substring(1)).isPresent();
    }

    private static boolean namesPassword(Token token) {
        return token.isName() && token.value().toUpperCase(Locale.ROOT).endsWith(NAME);
    }

    /** Spares nearly all statements the lexer. */
    private static boolean mentions(Bytes sql, String upperCase) {
        int first = upperCase.charAt(0);
        for (int at = 0; at <= sql.length() - upperCase.length(); at++) {
            if ((sql.get(at) & ~0x20) != first) continue;
            int matched = 1;
            while (matched < upperCase.length() && (sql.get(at + matched) & ~0x20) == upperCase.charAt(matched))
                matched++;
            if (matched == upperCase.length()) return true;
        }
        return false;
    }
}
