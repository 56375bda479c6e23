package dev.mywire.jdbc;

import java.io.InputStream;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** What {@link Statement#unwrap} gives for this driver's statements. */
public interface MywireStatement extends Statement {
    /**
     * Supplies the data for the next execution's LOAD DATA LOCAL, which needs {@code allowLoadLocalInfile=true}. The
     * stream is left open.
     */
    void setLocalInfileInputStream(@Nullable InputStream data);
}
