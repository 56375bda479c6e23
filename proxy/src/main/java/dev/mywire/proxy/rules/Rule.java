package dev.mywire.proxy.rules;

import dev.mywire.proxy.Session;
import dev.mywire.proxy.sql.Statement;
import java.time.Duration;
import java.util.Set;
import java.util.function.Predicate;

/** One entry of a rules file. A statement must meet every condition that is not empty, in any one of its values. */
public record Rule(
        int line,
        Set<String> users,
        Set<String> databases,
        Set<String> kinds,
        Set<String> fingerprints,
        Action action) {
    sealed interface Action {}

    record Deny(String message) implements Action {}

    record Rewrite(String template) implements Action {}

    record Delay(Duration time) implements Action {}

    boolean appliesTo(Session session) {
        return users.isEmpty() || users.contains(session.user());
    }

    /** The database comes last, since finding it out may take a query. */
    boolean matches(Statement statement, String fingerprint, Predicate<String> isDefaultDatabase) {
        return (kinds.isEmpty() || kinds.contains(statement.kind()))
                && (fingerprints.isEmpty() || fingerprints.contains(fingerprint))
                && (databases.isEmpty() || databases.stream().anyMatch(isDefaultDatabase.or(statement::namesDatabase)));
    }
}
