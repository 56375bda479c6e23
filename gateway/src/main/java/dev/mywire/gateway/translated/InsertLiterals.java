package dev.mywire.gateway.translated;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.ColumnFlag;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.sql.SqlLexer;
import dev.mywire.protocol.sql.SqlSyntax;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.Column;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.catalog.TableColumn;
import dev.mywire.server.engine.TokenCursor;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Rewrites the literals of INSERT ... VALUES whose meaning in MySQL depends on their column: a string for a BIT column
 * is its bits, as dumps write them, and NULL or 0 for an AUTO_INCREMENT column asks for the next id.
 *
 * @param nextId the engine's word for the next id
 */
record InsertLiterals(Table table, String nextId, boolean zeroIsNextId) {
    List<Token> rewrite(List<Token> statement) {
        var in = new TokenCursor(statement);
        in.until("(", "VALUES", "VALUE", "SELECT", "SET");
        List<Optional<Column>> columns = in.at("(")
                ? in.parenthesizedList().stream().map(this::named).toList()
                : table.columns().stream()
                        .map(column -> Optional.of(column.column()))
                        .toList();
        if (!in.acceptAny("VALUES", "VALUE")
                || columns.stream().flatMap(Optional::stream).noneMatch(InsertLiterals::matters)) return statement;

        var rewritten = new ArrayList<>(in.since(0));
        while (in.at("(")) {
            for (int index = 0; in.atAny("(", ",") && (index == 0 || in.at(",")); index++) {
                rewritten.add(in.next());
                List<Token> value = in.until(",");
                Optional<Column> column = index < columns.size() ? columns.get(index) : Optional.empty();
                rewritten.addAll(column.filter(InsertLiterals::matters)
                        .map(target -> rewrite(value, target))
                        .orElse(value));
            }
            rewritten.add(in.next());
            if (in.at(",", "(")) rewritten.add(in.next());
        }
        rewritten.addAll(in.rest());
        return rewritten;
    }

    private Optional<Column> named(List<Token> name) {
        return table.columns().stream()
                .map(TableColumn::column)
                .filter(column -> name.size() == 1
                        && column.name().equalsIgnoreCase(name.get(0).value()))
                .findFirst();
    }

    private static boolean matters(Column column) {
        return column.type() == ColumnType.BIT || column.has(ColumnFlag.AUTO_INCREMENT);
    }

    private List<Token> rewrite(List<Token> value, Column column) {
        var in = new TokenCursor(value);
        if (column.type() != ColumnType.BIT) {
            boolean isZero =
                    in.peek().kind() == TokenKind.NUMBER && in.peek().text().equals("0");
            return value.size() == 1 && (in.at("NULL") || (isZero && zeroIsNextId)) ? lex(nextId) : value;
        }
        if (!in.atStringLiteral()) return value;
        Value literal = in.stringLiteral();
        byte[] bits = (literal instanceof Value.Binary binary ? binary.bytes() : Bytes.utf8(literal.text())).toArray();
        return in.atEnd() && bits.length <= Long.BYTES ? lex(new BigInteger(1, bits).toString()) : value;
    }

    private static List<Token> lex(String sql) {
        return new SqlLexer(sql, SqlSyntax.DEFAULT).codeTokens();
    }
}
