package dev.mywire.jdbc.result;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** The statement that a result set came from. */
public interface ResultOwner extends Statement {
    /** The application closed one of this statement's result sets. */
    void resultClosed(ResultSet result) throws SQLException;
}
