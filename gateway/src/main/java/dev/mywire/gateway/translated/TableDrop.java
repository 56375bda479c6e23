package dev.mywire.gateway.translated;

import dev.mywire.protocol.ErrorCode;
import dev.mywire.server.Done;
import dev.mywire.server.SqlError;
import dev.mywire.server.catalog.Catalog;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.engine.QualifiedName;
import dev.mywire.server.engine.TokenCursor;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** DROP TABLE and DROP VIEW. */
record TableDrop(SchemaEditor schema, boolean view, boolean temporary, boolean lenient) {
    private static final ErrorCode HAS_DEPENDENTS = ErrorCode.of(3730);

    Done run(TokenCursor in) throws Exception {
        var names = new ArrayDeque<QualifiedName>();
        do {
            names.add(in.qualifiedName());
        } while (in.accept(","));
        in.acceptAny("RESTRICT", "CASCADE");
        in.expectEnd();
        // A table that others in the list depend on goes to the back, until none can be dropped.
        for (int blocked = 0; !names.isEmpty(); ) {
            QualifiedName name = names.remove();
            try {
                drop(name);
                blocked = 0;
            } catch (SqlError e) {
                boolean isNeeded = e.code().equals(HAS_DEPENDENTS) || e.code().equals(ErrorCode.NO_REFERENCED_ROW_2);
                if (!isNeeded || blocked++ >= names.size()) throw e;
                names.add(name);
            }
        }
        return Done.OK;
    }

    private void drop(QualifiedName name) throws Exception {
        String database = name.database(schema.session());
        var unknown = new SqlError(ErrorCode.BAD_TABLE_ERROR, "Unknown table '" + database + "." + name.name() + "'");
        Optional<Catalog.Entry> entry = schema.catalog().tables(database).stream()
                .filter(table -> table.name().equalsIgnoreCase(name.name()))
                .findFirst();
        if (entry.isPresent() && (entry.get().view() != view || temporary)) {
            schema.refuse(lenient, unknown);
            return;
        }
        String sql = (view ? "DROP VIEW " : "DROP TABLE ") + schema.existing(name);
        try {
            schema.execute(List.of(sql));
        } catch (SqlError e) {
            if (e.code().equals(HAS_DEPENDENTS) && entry.isPresent() && !schema.checksForeignKeys())
                dropAndDeferDependents(sql, database, entry.get().name());
            else if (e.code().equals(ErrorCode.NO_SUCH_TABLE) || e.code().equals(ErrorCode.BAD_DB_ERROR))
                schema.refuse(lenient, unknown);
            else throw e;
        }
        schema.forgetDeferred(name);
    }

    /** MySQL would leave views and foreign keys dangling. Here they go with the table, and return once it has. */
    private void dropAndDeferDependents(String drop, String database, String table) throws Exception {
        Map<QualifiedName, String> views = views();
        schema.link().run(connection -> {
            for (QualifiedName child : schema.catalog().referencingTables(connection, database, table)) {
                for (Table.ForeignKey key :
                        schema.catalog().foreignKeys(connection, child.database(schema.session()), child.name())) {
                    if (!key.referencedDatabase().equals(database)
                            || !key.referencedTable().equals(table)) continue;
                    schema.defer(
                            child,
                            "ALTER TABLE " + schema.qualified(child) + " ADD " + TableParts.foreignKey(schema, key));
                }
            }
        });
        schema.execute(List.of(drop + " CASCADE"));
        views.keySet().removeAll(views().keySet());
        views.forEach((name, query) -> schema.defer(name, "CREATE VIEW " + schema.qualified(name) + " AS " + query));
    }

    private Map<QualifiedName, String> views() throws Exception {
        var views = new LinkedHashMap<QualifiedName, String>();
        for (String database : schema.catalog().databases()) {
            for (Catalog.Entry entry : schema.catalog().tables(database)) {
                if (!entry.view()) continue;
                views.put(
                        new QualifiedName(Optional.of(database), entry.name()),
                        schema.link()
                                .call(connection -> schema.catalog().viewQuery(connection, database, entry.name())));
            }
        }
        return views;
    }
}
