package dev.mywire.server.session;

import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.SqlError;
import dev.mywire.server.TransactionOptions;
import org.jspecify.annotations.Nullable;

/** A session's transaction under MySQL's rules, turned into calls to the handler's begin, commit and rollback. */
public final class Transaction {
    private final SessionState session;
    private boolean open;
    private boolean readOnly;
    private TransactionOptions.@Nullable Isolation nextIsolation;
    private @Nullable Boolean nextReadOnly;

    Transaction(SessionState session) {
        this.session = session;
    }

    public boolean isOpen() {
        return open;
    }

    /** Whether a write would be refused now. */
    public boolean isReadOnly() {
        if (open) return readOnly;
        return nextReadOnly != null ? nextReadOnly : session.variables().isOn(Variables.READ_ONLY);
    }

    void report(boolean isOpen) {
        open = isOpen;
    }

    /** For SET TRANSACTION without a scope, which holds for the next transaction alone. */
    public void setNext(String variable, Value checked) {
        if (open) {
            throw new SqlError(
                    ErrorCode.CANT_CHANGE_TX_CHARACTERISTICS,
                    "Transaction characteristics can't be changed while a transaction is in progress");
        }
        if (variable.equals(Variables.ISOLATION)) nextIsolation = isolation(checked);
        else nextReadOnly = !checked.text().equals("0");
    }

    private static TransactionOptions.Isolation isolation(Value value) {
        return TransactionOptions.Isolation.valueOf(value.text().replace('-', '_'));
    }

    /** Commits an open transaction and starts another. Null leaves the access mode to the session. */
    public void begin(@Nullable Boolean askedReadOnly) throws Exception {
        commit();
        var options = new TransactionOptions(
                nextIsolation != null ? nextIsolation : isolation(session.variable(Variables.ISOLATION)),
                askedReadOnly != null ? askedReadOnly : isReadOnly());
        nextIsolation = null;
        nextReadOnly = null;
        session.handler().begin(session, options);
        open = true;
        readOnly = options.readOnly();
    }

    /** Call before a statement that reads or writes data. */
    public void join() throws Exception {
        if (open) return;
        if (!session.variables().autocommit()) begin(null);
        nextIsolation = null;
        nextReadOnly = null;
    }

    public void commit() throws Exception {
        if (!open) return;
        try {
            session.handler().commit(session);
            open = false;
        } finally {
            rollback();
        }
    }

    public void rollback() throws Exception {
        if (!open) return;
        open = false;
        session.handler().rollback(session);
    }
}
