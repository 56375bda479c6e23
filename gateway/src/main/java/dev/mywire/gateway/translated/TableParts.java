package dev.mywire.gateway.translated;

import dev.mywire.gateway.dialect.Dialect;
import dev.mywire.gateway.dialect.JdbcCatalog;
import dev.mywire.gateway.dialect.Script;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.Token;
import dev.mywire.protocol.sql.TokenKind;
import dev.mywire.protocol.value.Value;
import dev.mywire.server.SqlError;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.engine.QualifiedName;
import dev.mywire.server.engine.TokenCursor;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns the columns, keys and options of a MySQL table into a script, since most engines take keys separately. */
final class TableParts {
    private static final String[] CONSTRAINTS = {"PRIMARY", "UNIQUE", "FOREIGN", "CHECK"};
    private static final String[] QUERY_STARTS = {"AS", "SELECT", "WITH"};

    private final SchemaEditor schema;
    private final Dialect dialect;
    private final QualifiedName name;
    private final String engineName;
    private final Script script = new Script();
    private final List<String> columns = new ArrayList<>();
    private final List<String> constraints = new ArrayList<>();
    private final Set<String> indexNames = new HashSet<>();
    private List<String> primaryKey = List.of();
    private @Nullable String inlinePrimaryKey;
    private String firstId = "1";

    TableParts(SchemaEditor schema, QualifiedName name, String engineName) {
        this.schema = schema;
        this.dialect = schema.dialect();
        this.name = name;
        this.engineName = engineName;
    }

    Script script() {
        return script;
    }

    /** Parses all after the name in CREATE TABLE. */
    void create(TokenCursor in, boolean temporary) {
        if (in.at("LIKE") || in.at("(", "LIKE")) throw SqlError.unsupported("CREATE TABLE ... LIKE");
        List<List<Token>> definitions = in.at("(") && !in.at("(", "SELECT") ? in.parenthesizedList() : List.of();
        options(new TokenCursor(in.at("(") ? List.of() : in.until(QUERY_STARTS)));
        for (List<Token> definition : definitions) add(new TokenCursor(definition));
        List<String> words = temporary ? dialect.temporaryTable() : List.of("TABLE", "");
        String body = definitions.isEmpty() ? "" : " (" + String.join(", ", elements()) + ")";
        in.accept("AS");
        script.add("CREATE " + words.get(0) + " " + engineName + body + words.get(1)
                + (in.atEnd() ? "" : " AS " + schema.translate(in.rest())));
    }

    /** Keeps the first id and the comment. The other options are about MySQL's storage. */
    void options(TokenCursor in) {
        while (!in.atEnd()) {
            Token option = in.next();
            in.accept("=");
            if (option.is("AUTO_INCREMENT") && in.peek().kind() == TokenKind.NUMBER)
                firstId = in.next().text();
            else if (option.is("COMMENT") && in.atStringLiteral()) comment("TABLE " + engineName, in.stringLiteral());
        }
    }

    private void comment(String subject, Value text) {
        if (dialect.hasComments())
            script.after("COMMENT ON " + subject + " IS " + dialect.translator().literal(text));
    }

    /** What stands between the parentheses on the engine. */
    List<String> elements() {
        var all = new ArrayList<>(columns);
        if (inlinePrimaryKey != null && !primaryKey.isEmpty() && !primaryKey.equals(List.of(inlinePrimaryKey))) {
            throw SqlError.unsupported("AUTO_INCREMENT on this engine, unless its column alone is the primary key");
        }
        if (inlinePrimaryKey == null && !primaryKey.isEmpty())
            all.add("PRIMARY KEY (" + String.join(", ", primaryKey) + ")");
        all.addAll(constraints);
        return all;
    }

    /** Adds a column, a key or a constraint. */
    void add(TokenCursor in) {
        String constraint = in.accept("CONSTRAINT") && !in.atAny(CONSTRAINTS) ? in.name() : "";
        if (in.accept("PRIMARY", "KEY")) {
            in.until("(");
            setPrimaryKey(in.parenthesizedList().stream()
                    .map(part -> keyColumn(new TokenCursor(part)))
                    .toList());
        } else if (in.atAny("UNIQUE", "KEY", "INDEX")) {
            boolean unique = in.accept("UNIQUE");
            in.acceptAny("KEY", "INDEX");
            String index = in.atAny("(", "USING") ? constraint : in.name();
            in.until("(");
            addIndex(index, unique, in.parenthesizedList());
        } else if (in.accept("FOREIGN", "KEY")) {
            in.until("(");
            addForeignKey(constraint, in);
        } else if (in.accept("CHECK")) {
            addCheck(constraint, in);
        } else if (in.atAny("FULLTEXT", "SPATIAL")) {
            schema.session()
                    .warn(
                            ErrorCode.NOT_SUPPORTED_YET,
                            "The " + in.keyword() + " index was left out: this engine has none");
        } else {
            addColumn(in);
        }
    }

    private void addColumn(TokenCursor in) {
        Token nameToken = in.peek();
        ColumnClause clause = new ColumnClause(schema, in);
        columns.add(clause.toSql(firstId, name.name(), script));
        if (clause.isIdentity() && dialect.identityIsPrimaryKey()) inlinePrimaryKey = clause.name();
        if (clause.isPrimaryKey()) setPrimaryKey(List.of(clause.name()));
        if (clause.isUnique()) addIndex("", true, List.of(List.of(nameToken)));
        clause.comment().ifPresent(text -> comment("COLUMN " + engineName + "." + clause.name(), text));
        clause.checks().forEach(condition -> addCheck("", new TokenCursor(condition)));
    }

    private void setPrimaryKey(List<String> key) {
        if (!primaryKey.isEmpty()) throw new SqlError(ErrorCode.of(1068), "Multiple primary key defined");
        primaryKey = key;
    }

    /** A prefix length is dropped: the whole value is indexed. */
    private String keyColumn(TokenCursor part) {
        return schema.translate(part.at("(") ? part.rest() : List.of(part.next()));
    }

    /** As in MySQL, an index with no name takes its first column's. */
    void addIndex(String given, boolean unique, List<List<Token>> parts) {
        if (parts.isEmpty() || parts.get(0).isEmpty()) throw SqlError.syntax(")");
        String base = given.isEmpty() ? parts.get(0).get(0).value() : given;
        String index = base;
        for (int n = 2; !indexNames.add(index.toLowerCase(Locale.ROOT)) && given.isEmpty(); n++) index = base + "_" + n;
        String keys =
                parts.stream().map(part -> keyColumn(new TokenCursor(part))).collect(Collectors.joining(", "));
        script.after("CREATE " + (unique ? "UNIQUE " : "") + "INDEX "
                + schema.quote(name.name() + JdbcCatalog.INDEX_SEPARATOR + index) + " ON " + engineName + " (" + keys
                + ")");
    }

    private void addCheck(String given, TokenCursor in) {
        in.expect("(");
        constraints.add(constraintName(given, "chk") + " CHECK (" + schema.translate(in.until()) + ")");
    }

    private void addForeignKey(String given, TokenCursor in) {
        String own = in.parenthesizedList().stream().map(schema::translate).collect(Collectors.joining(", "));
        in.expect("REFERENCES");
        QualifiedName parent = in.qualifiedName();
        String database = parent.database().orElse(name.database(schema.session()));
        String sql = constraintName(given, "ibfk") + " FOREIGN KEY (" + own + ") REFERENCES "
                + schema.qualified(new QualifiedName(Optional.of(database), parent.name())) + " "
                + schema.translate(in.rest());
        if (dialect.addsForeignKeysLater()) script.foreignKey("ALTER TABLE " + engineName + " ADD " + sql);
        else constraints.add(sql);
    }

    /** The engine's own names repeat between databases, so a dump with them might not load. */
    private String constraintName(String given, String kind) {
        String unique = Integer.toString(ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE), Character.MAX_RADIX);
        return "CONSTRAINT "
                + schema.quote(given.isEmpty() ? "%.40s_%s_%s".formatted(name.name(), kind, unique) : given);
    }

    /** A described key as a constraint for the engine. */
    static String foreignKey(SchemaEditor schema, Table.ForeignKey key) {
        Function<List<String>, String> list =
                names -> names.stream().map(schema::quote).collect(Collectors.joining(", ", " (", ")"));
        return "CONSTRAINT " + schema.quote(key.name()) + " FOREIGN KEY" + list.apply(key.columns()) + " REFERENCES "
                + schema.qualified(new QualifiedName(Optional.of(key.referencedDatabase()), key.referencedTable()))
                + list.apply(key.referencedColumns())
                + " ON DELETE " + key.onDelete() + " ON UPDATE " + key.onUpdate();
    }
}
