package dev.mywire.gateway.translated;

import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.sql.Token;
import dev.mywire.server.Done;
import dev.mywire.server.Result;
import dev.mywire.server.SqlError;
import dev.mywire.server.engine.QualifiedName;
import dev.mywire.server.engine.TokenCursor;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Runs CREATE, ALTER, DROP, RENAME and TRUNCATE. Tables, indexes and databases are rewritten where MySQL's grammar is
 * its own; all else has only its tokens translated.
 */
record Definitions(SchemaEditor schema) {
    static final Set<String> KEYWORDS = Set.of("CREATE", "ALTER", "DROP", "RENAME", "TRUNCATE");

    Result run(TokenCursor in) throws Exception {
        Token verb = in.next();
        if (in.atAny("USER", "ROLE")) throw SqlError.unsupported("accounts in SQL");
        if (in.acceptAny("DATABASE", "SCHEMA")) return database(verb, in);
        if (verb.is("CREATE")) return create(in);
        if (verb.is("DROP")) return drop(in);
        if (verb.is("TRUNCATE")) return truncate(in);
        if (verb.is("RENAME")) return rename(in);
        return in.accept("TABLE") ? new TableAlteration(schema, in.qualifiedName()).run(in) : verbatim(in);
    }

    private Done verbatim(TokenCursor in) throws Exception {
        in.moveTo(0);
        schema.execute(List.of(schema.translate(in.rest())));
        return Done.OK;
    }

    private Done database(Token verb, TokenCursor in) throws Exception {
        if (verb.is("ALTER")) return Done.OK; // Only its character set could change, and text is always Unicode.
        boolean lenient = in.accept("IF", "NOT", "EXISTS") || in.accept("IF", "EXISTS");
        String name = in.name();
        if (name.isEmpty() || name.length() > 64)
            throw new SqlError(ErrorCode.WRONG_DB_NAME, "Incorrect database name '" + name + "'");
        Optional<String> existing = schema.findDatabase(name);
        if (existing.isPresent() == verb.is("CREATE")) {
            return schema.refuse(
                    lenient,
                    existing.isPresent()
                            ? new SqlError(
                                    ErrorCode.DB_CREATE_EXISTS, "Can't create database '" + name + "'; database exists")
                            : new SqlError(
                                    ErrorCode.DB_DROP_EXISTS,
                                    "Can't drop database '" + name + "'; database doesn't exist"));
        }
        if (!schema.dialect().hasSchemas()) throw SqlError.unsupported("more than one database on this engine");
        if (existing.isEmpty()) {
            schema.execute(List.of("CREATE SCHEMA " + schema.quote(name)));
            return Done.affected(1);
        }
        in.expectEnd();
        schema.execute(List.of("DROP SCHEMA " + schema.quote(existing.get()) + " CASCADE"));
        if (schema.session().database().filter(name::equalsIgnoreCase).isPresent())
            schema.session().reportDatabase(null);
        return Done.OK;
    }

    private Done create(TokenCursor in) throws Exception {
        boolean temporary = in.accept("TEMPORARY");
        if (in.accept("TABLE")) return createTable(in, temporary);
        if (in.at("INDEX") || in.at("UNIQUE", "INDEX")) return createIndex(in);
        boolean replace = in.accept("OR", "REPLACE");
        if (in.atAny("ALGORITHM", "DEFINER", "SQL")) in.until("VIEW");
        if (!in.accept("VIEW")) return verbatim(in);
        QualifiedName view = in.qualifiedName();
        schema.execute(List.of((replace ? "CREATE OR REPLACE VIEW " : "CREATE VIEW ") + schema.qualified(view) + " "
                + schema.translate(in.rest())));
        schema.forgetDeferred(view);
        return Done.OK;
    }

    private Done createTable(TokenCursor in, boolean temporary) throws Exception {
        boolean lenient = in.accept("IF", "NOT", "EXISTS");
        QualifiedName name = in.qualifiedName();
        String engineName = temporary ? schema.quote(name.name()) : schema.qualified(name);
        var table = new TableParts(schema, name, engineName);
        table.create(in, temporary);
        try {
            schema.execute(table.script().first());
        } catch (SqlError e) {
            return schema.refuse(lenient && e.code().equals(ErrorCode.TABLE_EXISTS_ERROR), e);
        }
        try {
            schema.finish(table.script(), name);
        } catch (SqlError e) {
            schema.execute(List.of("DROP TABLE " + engineName));
            throw e;
        }
        return Done.OK;
    }

    private Done createIndex(TokenCursor in) throws Exception {
        boolean unique = in.accept("UNIQUE");
        in.expect("INDEX");
        String index = in.name();
        in.until("ON");
        in.expect("ON");
        QualifiedName name = in.qualifiedName();
        var table = new TableParts(schema, name, schema.existing(name));
        table.addIndex(index, unique, in.parenthesizedList());
        return schema.execute(table.script(), name);
    }

    private Done drop(TokenCursor in) throws Exception {
        if (in.accept("INDEX")) {
            String index = in.name();
            in.expect("ON");
            new TableAlteration(schema, in.qualifiedName()).dropIndex(index);
            return Done.OK;
        }
        boolean temporary = in.accept("TEMPORARY");
        if (!in.atAny("TABLE", "TABLES", "VIEW")) return verbatim(in);
        boolean view = in.next().is("VIEW");
        return new TableDrop(schema, view, temporary, in.accept("IF", "EXISTS")).run(in);
    }

    private Done truncate(TokenCursor in) throws Exception {
        in.accept("TABLE");
        String table = schema.existing(in.qualifiedName());
        in.expectEnd();
        schema.execute(List.of(schema.dialect().truncate(table)));
        return Done.OK;
    }

    private Done rename(TokenCursor in) throws Exception {
        in.expect("TABLE");
        do {
            var table = new TableAlteration(schema, in.qualifiedName());
            in.expect("TO");
            table.renameTo(in.qualifiedName());
        } while (in.accept(","));
        in.expectEnd();
        return Done.OK;
    }
}
