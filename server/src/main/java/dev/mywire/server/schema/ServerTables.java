package dev.mywire.server.schema;

import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.Collation;
import dev.mywire.server.session.Link;
import dev.mywire.server.session.SessionState;

/** The rows of information_schema about the server itself. */
public final class ServerTables {
    /** Tools look for this name before they trust a server with transactions. */
    static final String ENGINE = "InnoDB";

    private ServerTables() {}

    public static Grid characterSets() {
        Grid grid = InformationSchema.empty("CHARACTER_SETS");
        for (CharacterSet set : CharacterSet.values())
            grid.add(set.sqlName(), set.defaultCollation().name(), set.sqlName(), set.maxBytesPerCharacter());
        return grid;
    }

    public static Grid collations() {
        Grid grid = InformationSchema.empty("COLLATIONS");
        for (Collation collation : Collation.all()) {
            if (collation.isMariaDbOnly()) continue;
            CharacterSet set = collation.characterSet();
            boolean pads = !collation.name().contains("_0900_") && set != CharacterSet.BINARY;
            grid.add(
                    collation.name(),
                    set.sqlName(),
                    collation.id(),
                    set.defaultCollation().equals(collation) ? "Yes" : "",
                    "Yes",
                    1,
                    pads ? "PAD SPACE" : "NO PAD");
        }
        return grid;
    }

    public static Grid engines() {
        Grid grid = InformationSchema.empty("ENGINES");
        grid.add(ENGINE, "DEFAULT", "Stands for the engine behind this server", "YES", "NO", "YES");
        return grid;
    }

    static Grid keywords() {
        Grid grid = InformationSchema.empty("KEYWORDS");
        for (String line : InformationSchema.resourceLines("reserved-words.txt")) {
            for (String word : line.split(" ", -1)) grid.add(word, 1);
        }
        return grid;
    }

    public static Grid processList(SessionState session) {
        Grid grid = InformationSchema.empty("PROCESSLIST");
        for (Link.ProcessInfo process : session.link().processes()) {
            grid.add(
                    process.id(),
                    process.user(),
                    process.host(),
                    process.database(),
                    process.command(),
                    process.seconds(),
                    process.sql() == null ? "" : "executing",
                    process.sql());
        }
        return grid;
    }
}
