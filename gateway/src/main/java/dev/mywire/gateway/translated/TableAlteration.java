package dev.mywire.gateway.translated;

import dev.mywire.gateway.dialect.JdbcCatalog;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.Token;
import dev.mywire.server.Done;
import dev.mywire.server.SqlError;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.engine.QualifiedName;
import dev.mywire.server.engine.TokenCursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** ALTER TABLE. Each action is a statement of its own on the engine, so those before a failing one stay done. */
record TableAlteration(SchemaEditor schema, QualifiedName name) {
    private static final String[] OPTIONS = {
        "ENGINE", "DEFAULT", "CHARACTER", "CHARSET", "COLLATE", "CONVERT", "ROW_FORMAT", "ALGORITHM", "LOCK"
    };

    Done run(TokenCursor in) throws Exception {
        do {
            act(new TokenCursor(in.until(",")));
        } while (in.accept(","));
        in.expectEnd();
        return Done.OK;
    }

    private void act(TokenCursor in) throws Exception {
        if (in.atAny(OPTIONS)) return;
        if (in.accept("DROP", "INDEX") || in.accept("DROP", "KEY")) {
            dropIndex(in.name());
        } else if (in.at("RENAME") && !in.peek(1).is("COLUMN")) {
            in.next();
            in.acceptAny("TO", "AS");
            renameTo(in.qualifiedName());
        } else {
            var parts = new TableParts(schema, name, schema.existing(name));
            for (String action : actions(in, parts)) parts.script().add(alter(action));
            schema.execute(parts.script(), name);
        }
    }

    private List<String> actions(TokenCursor in, TableParts parts) throws Exception {
        if (in.accept("ADD")) {
            in.accept("COLUMN");
            List<List<Token>> definitions = in.at("(") ? in.parenthesizedList() : List.of(in.rest());
            for (List<Token> definition : definitions) parts.add(new TokenCursor(definition));
            return parts.elements().stream().map(element -> "ADD " + element).toList();
        }
        if (in.atAny("MODIFY", "CHANGE")) return change(in, parts);
        if (in.accept("DROP", "FOREIGN", "KEY") || in.accept("DROP", "CHECK"))
            return List.of("DROP CONSTRAINT " + schema.translate(in.rest()));
        if (in.at("COMMENT")) {
            parts.options(in);
            return List.of();
        }
        return List.of(schema.translate(in.rest()));
    }

    private List<String> change(TokenCursor in, TableParts parts) throws Exception {
        boolean renames = in.next().is("CHANGE");
        in.accept("COLUMN");
        Token oldName = renames ? in.next() : in.peek();
        var actions = new ArrayList<String>();
        if (!oldName.value().equals(in.peek().value())) {
            actions.add("RENAME COLUMN " + schema.translate(List.of(oldName)) + " TO "
                    + schema.translate(List.of(in.peek())));
        }
        parts.add(in);
        List<String> elements = parts.elements();
        actions.add("ALTER COLUMN " + elements.get(0));
        elements.stream().skip(1).forEach(element -> actions.add("ADD " + element));
        return actions;
    }

    void dropIndex(String index) throws Exception {
        String database = name.database(schema.session());
        JdbcCatalog catalog = schema.catalog();
        String table = catalog.table(database, name.name())
                .orElseThrow(() -> SqlError.unknownTable(database, name.name()))
                .name();
        String engineName = schema.link().call(connection -> catalog.indexes(connection, database, table)).stream()
                .map(Table.Index::name)
                .filter(candidate -> catalog.mySqlIndexName(candidate).equalsIgnoreCase(index))
                .findFirst()
                .orElseThrow(() ->
                        new SqlError(ErrorCode.of(1091), "Can't DROP '" + index + "'; check that column/key exists"));
        boolean primary = engineName.equals(Table.Index.PRIMARY);
        schema.execute(List.of(
                primary
                        ? alter("DROP PRIMARY KEY")
                        : "DROP INDEX " + schema.qualified(new QualifiedName(Optional.of(database), engineName))));
    }

    void renameTo(QualifiedName target) throws Exception {
        if (!target.database(schema.session()).equalsIgnoreCase(name.database(schema.session())))
            throw SqlError.unsupported("moving a table to another database");
        schema.execute(List.of(alter("RENAME TO " + schema.quote(target.name()))));
    }

    private String alter(String action) {
        return "ALTER TABLE " + schema.existing(name) + " " + action;
    }
}
