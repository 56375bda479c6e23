package dev.mywire.server.connection;

import static java.util.Objects.requireNonNull;

import dev.mywire.server.Done;
import dev.mywire.server.Result;
import dev.mywire.server.Results;
import dev.mywire.server.Rows;
import org.jspecify.annotations.Nullable;

/**
 * A handler's {@link Results} with one result of look-ahead, which the flag at the end of each result needs. A failure
 * counts as one more result, so that the client reads on and finds the error.
 */
final class ResultSequence {
    private final Results results;
    private @Nullable Result ahead;
    private @Nullable Exception failure;
    private boolean ended;

    /** A response has at least one result, and MySQL always follows OUT parameters with an OK. */
    private boolean owesOk = true;

    ResultSequence(Results results) {
        this.results = results;
    }

    boolean hasNext() {
        if (ahead == null && failure == null && !ended) {
            try {
                ahead = results.next();
                if (ahead instanceof Results) throw new IllegalArgumentException("Results cannot be nested");
                ended = ahead == null;
                if (ended && owesOk) ahead = Done.OK;
            } catch (Exception e) {
                failure = e;
            }
        }
        return ahead != null || failure != null;
    }

    Result next() throws Exception {
        if (failure != null) throw failure;
        Result result = requireNonNull(ahead);
        ahead = null;
        owesOk = result instanceof Rows.OutParameters;
        return result;
    }
}
