package dev.mywire.proxy.sql;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.sql.SqlLexer;
import dev.mywire.protocol.sql.SqlSyntax;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;

/** A lexer's tokens without the trivia, and whether each is inside a versioned comment. */
final class CodeTokens {
    private final Bytes sql;
    private final SqlLexer lexer;
    private TokenKind kind = TokenKind.WHITESPACE;
    private boolean inVersionedComment;

    CodeTokens(Bytes sql, SqlSyntax syntax) {
        this.sql = sql;
        this.lexer = new SqlLexer(sql, syntax);
    }

    boolean next() {
        do {
            kind = lexer.next();
            if (kind == TokenKind.VERSION_MARK) inVersionedComment = sql.get(lexer.start()) == '/';
        } while (kind.isTrivia());
        return kind != TokenKind.END;
    }

    TokenKind kind() {
        return kind;
    }

    boolean is(String upperCase) {
        return lexer.is(upperCase);
    }

    Token token() {
        return lexer.token();
    }

    int start() {
        return lexer.start();
    }

    int end() {
        return lexer.end();
    }

    boolean isInVersionedComment() {
        return inVersionedComment;
    }
}
