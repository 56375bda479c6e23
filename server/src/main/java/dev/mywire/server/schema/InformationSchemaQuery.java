package dev.mywire.server.schema;

import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.SqlLexer;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.Column;
import dev.mywire.server.Query;
import dev.mywire.server.RowSource;
import dev.mywire.server.Rows;
import dev.mywire.server.SqlError;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.engine.H2Translator;
import dev.mywire.server.engine.Jdbc;
import dev.mywire.server.engine.JdbcCells;
import dev.mywire.server.engine.JdbcColumns;
import dev.mywire.server.engine.RowValues;
import dev.mywire.server.engine.SelectLabels;
import dev.mywire.server.session.SessionState;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs any SELECT over information_schema: the tables that it names are copied into a private H2 database, where an
 * account that can do nothing but read them runs it.
 */
public final class InformationSchemaQuery implements AutoCloseable {
    private static final int MAX_SECONDS = 30;
    private static final int MAX_ROWS = 500_000;
    private static final int H2_UNKNOWN_COLUMN = 42122;

    private final SessionState session;
    private final List<Token> tokens;
    private final SchemaTranslator translator = new SchemaTranslator();
    private final String url = "jdbc:h2:mem:" + UUID.randomUUID() + H2Translator.SETTINGS;
    private final Connection owner;
    private @Nullable List<Table> described;

    private InformationSchemaQuery(Query query, SessionState session) throws SQLException {
        this.session = session;
        this.tokens = new SqlLexer(session.expand(query.sql()), session.syntax()).codeTokens();
        this.owner = connect(";IGNORECASE=TRUE;DB_CLOSE_ON_EXIT=FALSE", "owner");
    }

    public static Rows run(Query query, SessionState session) throws Exception {
        try (var engine = new InformationSchemaQuery(query, session)) {
            return engine.run(query, true);
        }
    }

    /** The columns, or none if they cannot be told without the parameters. */
    public static List<Column> describe(Query unbound, SessionState session) throws Exception {
        try (var engine = new InformationSchemaQuery(unbound, session)) {
            return engine.run(unbound, false).columns();
        } catch (SqlError e) {
            if (unbound.parameters().isEmpty()) throw e;
            return List.of();
        }
    }

    /** Whether a FROM names one of these tables without its database. */
    public static boolean namesOwnTable(List<Token> tokens) {
        return IntStream.range(1, tokens.size())
                .anyMatch(i -> tokens.get(i - 1).is("FROM") && isOwnTable(tokens.get(i)));
    }

    private static boolean isOwnTable(Token token) {
        return token.isName()
                && InformationSchema.tableNames().contains(token.value().toUpperCase(Locale.ROOT));
    }

    private Connection connect(String settings, String user) throws SQLException {
        return DriverManager.getConnection(url + settings, user, "");
    }

    private Rows run(Query query, boolean withRows) throws Exception {
        Jdbc.execute(
                owner,
                "CREATE SCHEMA " + SchemaTranslator.SCHEMA,
                "CREATE USER reader PASSWORD ''",
                "GRANT SELECT ON SCHEMA " + SchemaTranslator.SCHEMA + " TO reader");
        List<String> named = namedTables();
        boolean simple = named.size() == 1
                && tokens.stream().filter(token -> token.is("SELECT")).count() == 1;
        TableFilter filter = simple ? TableFilter.of(tokens) : TableFilter.ALL;
        for (String table : Set.copyOf(named)) {
            copy(
                    table,
                    withRows
                            ? InformationSchema.rows(table, session, () -> described(filter))
                            : InformationSchema.empty(table));
        }
        try (Connection reader = connect("", "reader")) {
            Jdbc.execute(reader, "SET SCHEMA " + SchemaTranslator.SCHEMA, "SET LAZY_QUERY_EXECUTION TRUE");

            return select(reader, SelectLabels.of(new SqlLexer(query.template(), session.syntax()).codeTokens()));
        } catch (SQLException e) {
            throw toSqlError(e);
        }
    }

    private List<String> namedTables() {
        var named = new ArrayList<String>();
        for (int i = 2; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            Token before = tokens.get(i - 1);
            boolean qualified = before.is(".")
                    && tokens.get(i - 2).isName()
                    && tokens.get(i - 2).value().equalsIgnoreCase(SessionState.INFORMATION_SCHEMA);
            if (isOwnTable(token) && (qualified || before.is("FROM") || before.is("JOIN") || before.is(",")))
                named.add(token.value().toUpperCase(Locale.ROOT));
            else if (qualified)
                throw new SqlError(ErrorCode.of(1109), "Unknown table '" + token.value() + "' in information_schema");
        }
        return named;
    }

    private List<Table> described(TableFilter filter) throws Exception {
        if (described == null) described = new SessionCatalog(session).describe(filter.databases(), filter.names());
        return described;
    }

    private void copy(String table, Grid grid) throws SQLException {
        String name = SchemaTranslator.SCHEMA + "." + translator.name(table);
        List<Column> columns = grid.columns();
        Jdbc.execute(
                owner,
                columns.stream()
                        .map(column -> translator.name(column.name()) + (column.isText() ? " VARCHAR" : " BIGINT"))
                        .collect(Collectors.joining(", ", "CREATE TABLE " + name + " (", ")")));
        try (PreparedStatement insert =
                owner.prepareStatement("INSERT INTO " + name + " VALUES (?" + ", ?".repeat(columns.size() - 1) + ")")) {
            for (List<Value> row : grid.values().toList()) {
                for (int i = 0; i < row.size(); i++)
                    insert.setString(
                            i + 1, row.get(i) == Value.NULL ? null : row.get(i).text());
                insert.executeUpdate();
            }
        }
    }

    private Rows select(Connection reader, List<String> labels) throws Exception {
        try (Statement statement = reader.createStatement()) {
            statement.setEscapeProcessing(false);
            statement.setQueryTimeout(MAX_SECONDS);
            ResultSet result = statement.executeQuery(translator.translateQuery(tokens));
            var columns = new ArrayList<Column>();
            for (int i = 1; i <= result.getMetaData().getColumnCount(); i++)
                columns.add(JdbcColumns.of(result.getMetaData(), i));
            List<JdbcCells.Copier> copiers = columns.stream()
                    .map(column -> JdbcCells.of(column, session.variables()::timeZone))
                    .toList();
            RowSource source = row -> {
                if (!result.next()) return false;
                for (int i = 0; i < copiers.size(); i++) copiers.get(i).copy(result, i + 1, row);
                return true;
            };
            return inMemory(
                    SelectLabels.apply(
                            labels,
                            columns.stream()
                                    .map(InformationSchemaQuery::asMySqlWould)
                                    .toList()),
                    source);
        }
    }

    /** Drivers pass these results on as their own metadata, and expect VARCHAR and numbers, not TEXT and booleans. */
    private static Column asMySqlWould(Column column) {
        if (column.isText()) return Column.varchar(column.name(), 1024);
        return column.type() == ColumnType.TINY ? Column.integer(column.name()) : column.from("", "", "");
    }

    private Rows inMemory(List<Column> columns, RowSource source) throws Exception {
        Rows.Listed rows = Rows.of(columns);
        try (var values = new RowValues(Rows.stream(columns, source))) {
            int count = 0;
            for (Optional<List<Value>> row = values.next();
                    row.isPresent() && !session.isCancelled();
                    row = values.next()) {
                if (++count > MAX_ROWS)
                    throw new SqlError(
                            ErrorCode.of(1104),
                            "A query on information_schema may return at most " + MAX_ROWS + " rows");
                rows.row(row.get().toArray());
            }
        }
        return rows;
    }

    private static SqlError toSqlError(SQLException failure) {
        ErrorCode code = failure.getErrorCode() == H2_UNKNOWN_COLUMN
                ? ErrorCode.BAD_FIELD_ERROR
                : failure instanceof SQLSyntaxErrorException ? ErrorCode.PARSE_ERROR : ErrorCode.UNKNOWN_ERROR;
        return new SqlError(code, "In information_schema: " + H2Translator.message(failure), failure);
    }

    @Override
    public void close() throws SQLException {
        owner.close();
    }
}
