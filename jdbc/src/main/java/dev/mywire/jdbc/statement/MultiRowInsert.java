package dev.mywire.jdbc.statement;

import dev.mywire.protocol.internal.BinaryValues;
import dev.mywire.protocol.sql.SqlLexer;
import dev.mywire.protocol.sql.SqlSyntax;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import dev.mywire.protocol.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A batch of a plain {@code INSERT ... VALUES (...)} as statements of many rows each. All but the last have the same
 * number.
 */
final class MultiRowInsert {
    private static final int MAX_ROWS = 1000;
    private static final int MAX_PLACEHOLDERS = 0xFFFF;

    /** Below the smallest default of max_allowed_packet. */
    private static final int MAX_BYTES = 1000 * 1000;

    private static final int LONGEST_NUMBER = 96;

    private final String sql;
    private final String tuple;
    private final List<Value[]> rows;
    private final int rowsEach;

    private MultiRowInsert(String sql, String tuple, List<Value[]> rows, int rowsEach) {
        this.sql = sql;
        this.tuple = tuple;
        this.rows = rows;
        this.rowsEach = rowsEach;
    }

    /** Nothing if the statement is of another form, or the rows are too few or too large to gain from it. */
    static Optional<MultiRowInsert> of(String sql, SqlSyntax syntax, List<Value[]> rows) {
        if (rows.size() < 2) return Optional.empty();
        return tuple(sql, syntax).flatMap(tuple -> {
            long largest =
                    rows.stream().mapToLong(MultiRowInsert::mostBytes).max().orElseThrow() + 3L * tuple.length();
            long fitting = Math.min(
                    (MAX_BYTES - 3L * sql.length()) / largest, MAX_PLACEHOLDERS / Math.max(1, rows.get(0).length));
            return fitting < 2
                    ? Optional.empty()
                    : Optional.of(new MultiRowInsert(sql, tuple, rows, (int) Math.min(fitting, MAX_ROWS)));
        });
    }

    /** The one list of values, if the statement ends with it and no row can be skipped or depend on the one before. */
    private static Optional<String> tuple(String sql, SqlSyntax syntax) {
        if (sql.contains("/*!") || sql.contains("/*M!")) return Optional.empty();
        List<Token> tokens = new SqlLexer(sql, syntax).codeTokens();
        if (tokens.isEmpty() || !tokens.get(0).is("INSERT")) return Optional.empty();
        int opening = 0;
        int depth = 0;
        for (int i = 1; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (token.is("IGNORE") || token.is("SELECT") || token.is("LAST_INSERT_ID")) return Optional.empty();
            if (opening == 0 && token.kind() == TokenKind.PLACEHOLDER) return Optional.empty();
            if (opening == 0 && depth == 0 && token.is("(") && tokens.get(i - 1).is("VALUES")) opening = i;
            if (token.is("(")) depth++;
            if (!token.is(")") || --depth > 0 || opening == 0) continue;
            boolean endsText = i == tokens.size() - 1
                    && token.sql()
                            .slice(token.end(), token.sql().length())
                            .toUtf8()
                            .isBlank();
            return endsText
                    ? Optional.of(token.sql()
                            .slice(tokens.get(opening).start(), token.end())
                            .toUtf8())
                    : Optional.empty();
        }
        return Optional.empty();
    }

    /** An upper bound, as literals or as parameters. */
    private static long mostBytes(Value[] row) {
        long bytes = 0;
        for (Value value : row) {
            bytes += LONGEST_NUMBER;
            if (value instanceof Value.Text text) bytes += 6L * text.text().length();
            else if (value instanceof Value.Binary binary)
                bytes += 2L * binary.bytes().length();
        }
        return bytes;
    }

    /** Whether there are placeholders, and each one's values, NULL aside, have one type. A bulk execute needs that. */
    boolean isUniform() {
        Value[] first = rows.get(0).clone();
        for (Value[] row : rows) {
            for (int i = 0; i < row.length; i++) {
                if (first[i] instanceof Value.Null) first[i] = row[i];
                else if (!(row[i] instanceof Value.Null) && !BinaryValues.haveOneType(first[i], row[i])) return false;
            }
        }
        return first.length > 0;
    }

    List<List<Value>> separateValues(int statement) {
        int first = statement * rowsEach;
        return rows.subList(first, first + rows(statement)).stream()
                .map(Arrays::asList)
                .toList();
    }

    int statements() {
        return (rows.size() + rowsEach - 1) / rowsEach;
    }

    int rows(int statement) {
        return Math.min(rowsEach, rows.size() - statement * rowsEach);
    }

    /** How many statements have all the rows that one can take. */
    int fullStatements() {
        return rows.size() / rowsEach;
    }

    String sql(int statement) {
        return sql + ("," + tuple).repeat(rows(statement) - 1);
    }

    Value[] values(int statement) {
        int width = rows.get(0).length;
        var values = new Value[rows(statement) * width];
        for (int i = 0; i < rows(statement); i++)
            System.arraycopy(rows.get(statement * rowsEach + i), 0, values, i * width, width);
        return values;
    }
}
