package dev.mywire.gateway.translated;

import dev.mywire.gateway.dialect.Dialect;
import dev.mywire.gateway.dialect.Script;
import dev.mywire.gateway.engine.MySqlType;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.SqlError;
import dev.mywire.server.engine.TokenCursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** One column definition of MySQL's, whose attributes come in any order. */
final class ColumnClause {
    private static final String[] ATTRIBUTES = {
        "NOT",
        "NULL",
        "DEFAULT",
        "ON",
        "AUTO_INCREMENT",
        "PRIMARY",
        "KEY",
        "UNIQUE",
        "COMMENT",
        "CHECK",
        "CONSTRAINT",
        "GENERATED",
        "AS",
        "REFERENCES",
        "COLLATE",
        "CHARACTER",
        "CHARSET",
        "FIRST",
        "AFTER"
    };

    private final SchemaEditor schema;
    private final String name;
    private final Optional<MySqlType> type;
    private final String foreignType;
    private final List<List<Token>> checks = new ArrayList<>();
    private Optional<Value> comment = Optional.empty();
    private boolean notNull;
    private boolean identity;
    private boolean primaryKey;
    private boolean unique;
    private boolean caseSensitive;
    private String value = "";
    private String onUpdate = "";
    private String position = "";

    ColumnClause(SchemaEditor schema, TokenCursor in) {
        this.schema = schema;
        if (!in.peek().isName()) throw in.syntaxError();
        name = schema.translate(List.of(in.next()));
        if (in.accept("SERIAL")) {
            identity = true;
            unique = true;
        }
        type = identity ? MySqlType.parse("bigint unsigned") : MySqlType.parse(in);
        // A type that MySQL lacks is the engine's to judge.
        foreignType = type.isPresent() ? "" : schema.translate(in.until(ATTRIBUTES));
        if (type.isEmpty() && foreignType.isEmpty()) throw in.syntaxError();
        while (!in.atEnd()) {
            if (!readConstraint(in) && !readValue(in) && !readOther(in)) throw in.syntaxError();
        }
    }

    private boolean readConstraint(TokenCursor in) {
        if (in.accept("NOT", "NULL")) {
            notNull = true;
        } else if (in.accept("PRIMARY", "KEY") || in.accept("KEY")) {
            primaryKey = true;
        } else if (in.accept("UNIQUE", "KEY") || in.accept("UNIQUE")) {
            unique = true;
        } else if (in.atAny("CONSTRAINT", "CHECK")) {
            in.until("(");
            checks.add(parenthesized(in));
        } else if (in.accept("REFERENCES")) {
            in.rest();
            schema.session()
                    .warn(
                            ErrorCode.NOT_SUPPORTED_YET,
                            "As in MySQL 8, REFERENCES on a column does nothing; use FOREIGN KEY");
        } else {
            return in.accept("NULL");
        }
        return true;
    }

    private boolean readValue(TokenCursor in) {
        if (in.accept("AUTO_INCREMENT")) {
            identity = true;
        } else if (in.accept("DEFAULT")) {
            value = " DEFAULT " + operand(in);
        } else if (in.accept("ON", "UPDATE")) {
            if (!schema.dialect().hasOnUpdate()) throw SqlError.unsupported("ON UPDATE on this engine");
            onUpdate = " ON UPDATE " + operand(in);
        } else if (in.accept("GENERATED", "ALWAYS", "AS") || in.accept("AS")) {
            value = " " + schema.dialect().generatedColumn(schema.translate(parenthesized(in)));
        } else {
            return in.acceptAny("VIRTUAL", "STORED");
        }
        return true;
    }

    private boolean readOther(TokenCursor in) {
        if (in.accept("COMMENT")) {
            if (!in.atStringLiteral()) throw in.syntaxError();
            comment = Optional.of(in.stringLiteral());
        } else if (in.accept("CHARACTER", "SET") || in.accept("CHARSET") || in.accept("COLLATE")) {
            String setOrCollation = in.nameOrString().toLowerCase(Locale.ROOT);
            caseSensitive |= setOrCollation.endsWith("_bin")
                    || setOrCollation.endsWith("_cs")
                    || setOrCollation.equals("binary");
        } else if (in.accept("BINARY")) {
            caseSensitive = true;
        } else if (in.atAny("FIRST", "AFTER")) {
            position = " " + schema.translate(in.rest());
        } else {
            return false;
        }
        return true;
    }

    private static List<Token> parenthesized(TokenCursor in) {
        int start = in.position();
        in.parenthesizedList();
        return in.since(start);
    }

    private String operand(TokenCursor in) {
        if (in.acceptAny("CURRENT_TIMESTAMP", "NOW", "LOCALTIMESTAMP", "LOCALTIME")) {
            if (in.at("(")) in.parenthesizedList(); // The column's own precision applies.
            return "CURRENT_TIMESTAMP";
        }
        if (in.atStringLiteral()) return schema.dialect().translator().literal(in.stringLiteral());
        int start = in.position();
        in.acceptAny("-", "+");
        if (!in.at("(")) in.next();
        if (in.at("(")) in.parenthesizedList();
        return schema.translate(in.since(start));
    }

    String toSql(String firstId, String table, Script script) {
        Dialect dialect = schema.dialect();
        if (identity
                && type.filter(whole -> whole.type().family() == ColumnType.Family.INTEGER)
                        .isEmpty()) {
            throw new SqlError(ErrorCode.of(1063), "Incorrect column specifier for column " + name);
        }
        String engineType = type.map(own -> identity
                        ? dialect.identityColumn(own, firstId, table, script)
                        : dialect.columnType(own, caseSensitive, script))
                .orElse(foreignType);
        return name + " " + engineType + (identity ? "" : value) + onUpdate + (notNull ? " NOT NULL" : "") + position;
    }

    /** As the engine writes it. */
    String name() {
        return name;
    }

    boolean isIdentity() {
        return identity;
    }

    boolean isPrimaryKey() {
        return primaryKey;
    }

    boolean isUnique() {
        return unique;
    }

    Optional<Value> comment() {
        return comment;
    }

    /** Each condition with its parentheses. */
    List<List<Token>> checks() {
        return checks;
    }
}
