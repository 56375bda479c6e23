package dev.mywire.server.builtin;

import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.Collation;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.BuiltIn;
import dev.mywire.server.Done;
import dev.mywire.server.Query;
import dev.mywire.server.Result;
import dev.mywire.server.SqlError;
import dev.mywire.server.TransactionOptions;
import dev.mywire.server.engine.TokenCursor;
import dev.mywire.server.expression.BeyondBuiltIns;
import dev.mywire.server.expression.Expression;
import dev.mywire.server.expression.ExpressionParser;
import dev.mywire.server.expression.Operators;
import dev.mywire.server.session.GlobalVariables;
import dev.mywire.server.session.SessionState;
import dev.mywire.server.session.SystemVariable;
import dev.mywire.server.session.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** SET in all its forms. As in MySQL, every value is worked out and checked before any is assigned. */
final class SetStatement {
    private enum Scope {
        SESSION,
        GLOBAL,
        /** For the transaction variables only. */
        NEXT_TRANSACTION
    }

    private interface Assignment {
        void apply() throws Exception;
    }

    private final SqlStatement statement;
    private final Function<Token, Value> parameters;
    private final SessionState session;
    private final GlobalVariables globals;
    private final Statements statements;
    private final TokenCursor in;
    private final List<Assignment> assignments = new ArrayList<>();
    private Scope lastScope = Scope.SESSION;

    SetStatement(SqlStatement statement, Query query, SessionState session, Statements statements) {
        this.statement = statement;
        this.parameters = statement.parameters(query);
        this.session = session;
        this.globals = session.variables().globals();
        this.statements = statements;
        this.in = statement.cursor();
    }

    /** Returns null for the statements that only start like SET. */
    @Nullable
    Result run() throws Exception {
        in.expect("SET");
        if (in.atAny("PASSWORD", "ROLE", "DEFAULT", "RESOURCE", "STATEMENT")) return null;
        do {
            parseAssignment();
        } while (in.accept(","));
        in.expectEnd();
        for (Assignment assignment : assignments) assignment.apply();
        return Done.OK;
    }

    private void parseAssignment() throws Exception {
        if (in.accept("NAMES")) {
            parseNames();
        } else if (in.accept("CHARACTER", "SET") || in.accept("CHARSET")) {
            Value set = Value.of(characterSet().sqlName());
            add(Scope.SESSION, Variables.CHARACTER_SET_CLIENT, set);
            add(Scope.SESSION, Variables.CHARACTER_SET_RESULTS, set);
            add(Scope.SESSION, Variables.COLLATION_CONNECTION, session.variable("collation_database"));
        } else if (in.peek().kind() == TokenKind.USER_VARIABLE) {
            String name = in.next().value();
            expectEquals();
            Value value = expression();
            assignments.add(() -> session.variables().setUser(name, value));
        } else if (in.peek().kind() == TokenKind.SYSTEM_VARIABLE) {
            parseReference(in.next().value());
        } else {
            parseScopedName();
        }
    }

    private void parseNames() {
        CharacterSet set = characterSet();
        Collation collation = in.accept("COLLATE") && !in.accept("DEFAULT")
                ? Variables.collation(in.nameOrString())
                : set.defaultCollation();
        if (collation.characterSet() != set) {
            throw new SqlError(
                    ErrorCode.COLLATION_CHARSET_MISMATCH,
                    "COLLATION '" + collation.name() + "' is not valid for CHARACTER SET '" + set.sqlName() + "'");
        }
        Variables.names(collation).forEach((name, value) -> add(Scope.SESSION, name, value));
    }

    private CharacterSet characterSet() {
        return Variables.characterSet(
                in.accept("DEFAULT")
                        ? globals.get(globals.definition(Variables.CHARACTER_SET_CLIENT))
                                .text()
                        : in.nameOrString());
    }

    private void parseReference(String reference) throws Exception {
        int dot = reference.indexOf('.');
        Optional<Scope> scope =
                scopeNamed(reference.substring(0, Math.max(dot, 0)).toUpperCase(Locale.ROOT));
        if (scope.isPresent()) {
            parseValue(scope.get(), reference.substring(dot + 1));
        } else {
            String name = globals.definition(reference).name();
            parseValue(
                    name.equals(Variables.ISOLATION) || name.equals(Variables.READ_ONLY)
                            ? Scope.NEXT_TRANSACTION
                            : Scope.SESSION,
                    name);
        }
    }

    private void parseScopedName() throws Exception {
        Optional<Scope> scope = scopeNamed(in.keyword());
        if (scope.isPresent()) {
            in.next();
            lastScope = scope.get();
        }
        if (assignments.isEmpty() && in.accept("TRANSACTION")) parseTransaction(scope.orElse(Scope.NEXT_TRANSACTION));
        else parseValue(lastScope, in.name());
    }

    private static Optional<Scope> scopeNamed(String word) {
        return switch (word) {
            case "SESSION", "LOCAL", "OPTION" -> Optional.of(Scope.SESSION);
            case "GLOBAL" -> Optional.of(Scope.GLOBAL);
            case "PERSIST", "PERSIST_ONLY" -> throw SqlError.unsupported("SET " + word);
            default -> Optional.empty();
        };
    }

    private void parseTransaction(Scope scope) {
        do {
            if (in.accept("READ", "ONLY")) {
                add(scope, Variables.READ_ONLY, Value.of(true));
            } else if (in.accept("READ", "WRITE")) {
                add(scope, Variables.READ_ONLY, Value.of(false));
            } else {
                in.expect("ISOLATION", "LEVEL");
                var level = Arrays.stream(TransactionOptions.Isolation.values())
                        .filter(each -> in.accept(each.name().split("_", -1)))
                        .findFirst();
                add(
                        scope,
                        Variables.ISOLATION,
                        Value.of(level.orElseThrow(in::syntaxError).name().replace('_', '-')));
            }
        } while (in.accept(","));
        in.expectEnd();
    }

    private void parseValue(Scope scope, String name) throws Exception {
        SystemVariable variable = globals.definition(name);
        expectEquals();
        boolean loneName = in.peek().isName()
                && (in.peek(1).is(",") || in.peek(1).kind() == TokenKind.END)
                && !in.atAny("NULL", "TRUE", "FALSE");
        if (loneName && in.accept("DEFAULT"))
            add(scope, name, scope == Scope.GLOBAL ? variable.initial() : globals.get(variable));
        else add(scope, name, loneName ? Value.of(in.name()) : expression());
    }

    private void expectEquals() {
        if (!in.acceptAny("=", ":=")) throw in.syntaxError();
    }

    /** Evaluated here if that is possible, and else by the handler. */
    private Value expression() throws Exception {
        List<Token> tokens = in.until(",");
        if (tokens.isEmpty()) throw in.syntaxError();
        var own = new TokenCursor(tokens);
        Expression parsed;
        try {
            parsed = new ExpressionParser(own, session, parameters, Set.of()).parse();
        } catch (BeyondBuiltIns e) {
            return fromHandler(tokens);
        }
        return own.atEnd() ? parsed.evaluate(Map.of()) : fromHandler(tokens);
    }

    private Value fromHandler(List<Token> tokens) throws Exception {
        List<Value> values = tokens.stream()
                .filter(token -> token.kind() == TokenKind.PLACEHOLDER)
                .map(parameters)
                .toList();
        String sql = Query.prepared("SELECT " + TokenCursor.source(tokens), values, statement.syntax())
                .sql();
        return statements.selectOneRow(sql).map(row -> row.get(0)).orElse(Value.NULL);
    }

    private void add(Scope scope, String name, Value value) {
        SystemVariable variable = globals.definition(name);
        requireSettable(variable, scope);
        Value checked = variable.check(value);
        assignments.add(
                switch (scope) {
                    case GLOBAL -> () -> globals.set(variable, checked);
                    case NEXT_TRANSACTION -> () -> session.transaction().setNext(variable.name(), checked);
                    case SESSION -> () -> setForSession(variable.name(), checked);
                });
    }

    private void requireSettable(SystemVariable variable, Scope scope) {
        String subject = "Variable '" + variable.name() + "' is a ";
        if (variable.readOnly())
            throw new SqlError(ErrorCode.INCORRECT_GLOBAL_LOCAL_VAR, subject + "read only variable");
        if (scope != Scope.GLOBAL && variable.scope() == SystemVariable.Scope.GLOBAL) {
            throw new SqlError(
                    ErrorCode.GLOBAL_VARIABLE, subject + "GLOBAL variable and should be set with SET GLOBAL");
        }
        if (scope == Scope.GLOBAL && variable.scope() == SystemVariable.Scope.SESSION) {
            throw new SqlError(
                    ErrorCode.LOCAL_VARIABLE, subject + "SESSION variable and can't be used with SET GLOBAL");
        }
        if (scope == Scope.GLOBAL) session.requireAdministrator("SUPER or SYSTEM_VARIABLES_ADMIN");
    }

    private void setForSession(String name, Value checked) throws Exception {
        session.handler().setVariable(session, name, checked);
        boolean startsAutocommit =
                name.equals(Variables.AUTOCOMMIT) && !session.variables().autocommit() && Operators.isTrue(checked);
        if (startsAutocommit && session.has(BuiltIn.TRANSACTIONS))
            session.transaction().commit();
        session.variables().set(name, checked);
    }
}
