package dev.mywire.protocol.internal;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.ProtocolException;
import dev.mywire.protocol.sql.SqlLexer;
import dev.mywire.protocol.sql.SqlSyntax;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;

/** Turns a client's SQL into a Java string without losing a byte. */
public final class SqlText {
    private SqlText() {}

    /**
     * Decodes the text. A string that is not text in the client's character set becomes the equal hex literal: one
     * with binary data, and one whose introducer names another set.
     *
     * @throws ProtocolException with INVALID_CHARACTER_STRING if a name is malformed
     */
    public static String decode(Bytes sql, SqlSyntax syntax) {
        CharacterSet set = syntax.characterSet();
        if (sql.isAscii()) return set.decode(sql);
        var text = new StringBuilder(sql.length());
        var lexer = new SqlLexer(sql, syntax);
        boolean introduced = false;
        for (TokenKind kind = lexer.next(); kind != TokenKind.END; kind = lexer.next()) {
            Token token = lexer.token();
            Bytes bytes = token.bytes();
            if (kind == TokenKind.STRING && !bytes.isAscii()) {
                text.append(string(token, introduced));
            } else if (kind.isTrivia()) {
                text.append(set.isWellFormed(bytes) ? set.decode(bytes) : CharacterSet.ASCII.decode(bytes));
            } else if (bytes.isAscii() || set.isWellFormed(bytes)) {
                text.append(set.decode(bytes));
            } else {
                throw new ProtocolException(
                        ErrorCode.INVALID_CHARACTER_STRING,
                        "Invalid %s character string: '%.64s'".formatted(set.sqlName(), bytes));
            }
            if (!kind.isTrivia()) introduced = isForeignIntroducer(token);
        }
        return text.toString();
    }

    /** Rebuilt from its value: decoded as written, an escaped lead byte could swallow the backslash after it. */
    private static String string(Token token, boolean introduced) {
        Bytes value = token.valueBytes();
        CharacterSet set = token.syntax().characterSet();
        if (introduced || !set.isWellFormed(value)) return " X'" + value.toHex() + "'";
        String quote = Character.toString(token.sql().get(token.start()));
        if (set == CharacterSet.UTF8MB4 && set.isWellFormed(token.bytes())) return token.text();
        String text = set.decode(value).replace(quote, quote + quote);
        return quote + (token.syntax().noBackslashEscapes() ? text : text.replace("\\", "\\\\")) + quote;
    }

    private static boolean isForeignIntroducer(Token token) {
        if (token.kind() != TokenKind.WORD || token.sql().get(token.start()) != '_') return false;
        return CharacterSet.named(token.text().substring(1))
                .filter(named -> named != CharacterSet.UTF8MB4 || token.syntax().characterSet() != named)
                .isPresent();
    }
}
