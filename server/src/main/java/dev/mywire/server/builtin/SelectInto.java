package dev.mywire.server.builtin;

import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.Done;
import dev.mywire.server.Query;
import dev.mywire.server.Result;
import dev.mywire.server.SqlError;
import dev.mywire.server.engine.TokenCursor;
import dev.mywire.server.session.SessionState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** {@code SELECT ... INTO @a, @b}: the SELECT runs wherever it would, and its row goes into the variables. */
final class SelectInto {
    private SelectInto() {}

    static Result run(Query query, SessionState session, Statements statements) throws Exception {
        TokenCursor in = TokenCursor.of(query.sql(), session.syntax());
        List<Token> before = in.until("INTO");
        in.expect("INTO");
        var names = new ArrayList<String>();
        do {
            if (in.peek().kind() != TokenKind.USER_VARIABLE) throw in.syntaxError();
            names.add(in.next().value());
        } while (in.accept(","));
        List<Token> after = in.until("INTO");
        in.expectEnd();

        Optional<List<Value>> row =
                statements.selectOneRow(TokenCursor.source(before) + " " + TokenCursor.source(after));
        if (row.isEmpty()) {
            session.warn(ErrorCode.of(1329), "No data - zero rows fetched, selected, or processed");
            return Done.OK;
        }
        if (row.get().size() != names.size())
            throw new SqlError(ErrorCode.of(1222), "The used SELECT statements have a different number of columns");
        for (int i = 0; i < names.size(); i++)
            session.variables().setUser(names.get(i), row.get().get(i));
        return Done.affected(1);
    }
}
