package dev.mywire.server.builtin;

import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.Token;
import dev.mywire.server.BuiltIn;
import dev.mywire.server.Done;
import dev.mywire.server.Result;
import dev.mywire.server.SqlError;
import dev.mywire.server.engine.TokenCursor;
import dev.mywire.server.session.SessionState;
import dev.mywire.server.session.Transaction;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The statements that start and end transactions, openly or as a side effect. */
final class TransactionStatements {
    private static final Set<String> DEFINITIONS = Set.of("CREATE", "ALTER", "DROP", "RENAME", "TRUNCATE");
    private static final Set<String> WRITES = Set.of("INSERT", "UPDATE", "DELETE", "REPLACE", "LOAD", "MERGE");

    private final SessionState session;
    private final Transaction transaction;
    private boolean tablesLocked;

    TransactionStatements(SessionState session) {
        this.session = session;
        this.transaction = session.transaction();
    }

    /** Returns null for other statements with the same first word, such as ROLLBACK TO. */
    @Nullable
    Result run(TokenCursor in) throws Exception {
        if (in.accept("START", "TRANSACTION")) return begin(in);
        if (in.at("START") || in.at("BEGIN", "NOT")) return null;
        Token verb = in.next();
        in.accept("WORK");
        if (verb.is("BEGIN")) return begin(in);
        if (in.at("TO")) return null;

        boolean chain = !in.accept("AND", "NO", "CHAIN") && in.accept("AND", "CHAIN");
        boolean release = !in.accept("NO", "RELEASE") && in.accept("RELEASE");
        in.expectEnd();
        boolean readOnly = transaction.isReadOnly();
        if (verb.is("COMMIT")) transaction.commit();
        else transaction.rollback();
        if (chain) transaction.begin(readOnly);
        if (release) session.link().endAfterCommand();
        return Done.OK;
    }

    private Result begin(TokenCursor in) throws Exception {
        Boolean readOnly = null;
        while (!in.atEnd()) {
            if (in.accept("READ", "ONLY")) readOnly = true;
            else if (in.accept("READ", "WRITE")) readOnly = false;
            else in.expect("WITH", "CONSISTENT", "SNAPSHOT");
            if (!in.accept(",")) in.expectEnd();
        }
        tablesLocked = false;
        transaction.begin(readOnly);
        return Done.OK;
    }

    /** A definition commits and runs outside any transaction; all else joins one if autocommit is off. */
    void beforeHandler(SqlStatement statement) throws Exception {
        boolean defines = DEFINITIONS.contains(statement.keyword())
                && !statement
                        .tokens()
                        .get(Math.min(1, statement.tokens().size() - 1))
                        .is("TEMPORARY");
        if ((defines || WRITES.contains(statement.keyword())) && transaction.isReadOnly()) {
            throw new SqlError(
                    ErrorCode.CANT_EXECUTE_IN_READ_ONLY_TRANSACTION,
                    "Cannot execute statement in a READ ONLY transaction.");
        }
        if (defines) transaction.commit();
        else transaction.join();
    }

    /** Clients take a deadlock to mean that the whole transaction is undone. */
    void afterDeadlock() {
        try {
            transaction.rollback();
        } catch (Exception e) {
            throw new IllegalStateException("Rolling back after a deadlock failed", e);
        }
    }

    /** Statements that only have their effect on transactions. Returns null for an ALTER that means more. */
    @Nullable
    Result maintain(TokenCursor in) throws Exception {
        if (in.accept("ALTER")) {
            if (!in.accept("TABLE") || !in.peek().isName()) return null;
            in.qualifiedName();
            return (in.accept("DISABLE", "KEYS") || in.accept("ENABLE", "KEYS")) && in.atEnd() ? Done.OK : null;
        }
        Token verb = in.next();
        if (verb.is("FLUSH")) session.requireAdministrator("RELOAD");
        else if (!in.acceptAny("TABLES", "TABLE")) return null;
        if ((!verb.is("UNLOCK") || tablesLocked) && session.has(BuiltIn.TRANSACTIONS)) transaction.commit();
        tablesLocked = verb.is("LOCK");
        in.until("LOCK");
        if (tablesLocked || in.at("LOCK"))
            session.warn(ErrorCode.NOT_SUPPORTED_YET, "This server takes no table locks");
        return Done.OK;
    }
}
