package dev.mywire.jdbc.statement;

import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads each OUT parameter from the row in which the server sent them all. */
public interface OutParameterGetters extends CallableStatement {
    /** The row of OUT parameters. */
    ResultSet outputs() throws SQLException;

    /** Where a parameter is in that row. */
    int columnOf(int parameter) throws SQLException;

    @Override
    default @Nullable String getString(int parameter) throws SQLException {
        return outputs().getString(columnOf(parameter));
    }

    @Override
    default boolean getBoolean(int parameter) throws SQLException {
        return outputs().getBoolean(columnOf(parameter));
    }

    @Override
    default byte getByte(int parameter) throws SQLException {
        return outputs().getByte(columnOf(parameter));
    }

    @Override
    default short getShort(int parameter) throws SQLException {
        return outputs().getShort(columnOf(parameter));
    }

    @Override
    default int getInt(int parameter) throws SQLException {
        return outputs().getInt(columnOf(parameter));
    }

    @Override
    default long getLong(int parameter) throws SQLException {
        return outputs().getLong(columnOf(parameter));
    }

    @Override
    default float getFloat(int parameter) throws SQLException {
        return outputs().getFloat(columnOf(parameter));
    }

    @Override
    default double getDouble(int parameter) throws SQLException {
        return outputs().getDouble(columnOf(parameter));
    }

    @SuppressWarnings("deprecation")
    @Override
    default @Nullable BigDecimal getBigDecimal(int parameter, int scale) throws SQLException {
        return outputs().getBigDecimal(columnOf(parameter), scale);
    }

    @Override
    default byte @Nullable [] getBytes(int parameter) throws SQLException {
        return outputs().getBytes(columnOf(parameter));
    }

    @Override
    default @Nullable Date getDate(int parameter) throws SQLException {
        return outputs().getDate(columnOf(parameter));
    }

    @Override
    default @Nullable Time getTime(int parameter) throws SQLException {
        return outputs().getTime(columnOf(parameter));
    }

    @Override
    default @Nullable Timestamp getTimestamp(int parameter) throws SQLException {
        return outputs().getTimestamp(columnOf(parameter));
    }

    @Override
    default @Nullable Object getObject(int parameter) throws SQLException {
        return outputs().getObject(columnOf(parameter));
    }

    @Override
    default @Nullable BigDecimal getBigDecimal(int parameter) throws SQLException {
        return outputs().getBigDecimal(columnOf(parameter));
    }

    @Override
    default @Nullable Object getObject(int parameter, Map<String, Class<?>> types) throws SQLException {
        return outputs().getObject(columnOf(parameter), types);
    }

    @Override
    default @Nullable Ref getRef(int parameter) throws SQLException {
        return outputs().getRef(columnOf(parameter));
    }

    @Override
    default @Nullable Blob getBlob(int parameter) throws SQLException {
        return outputs().getBlob(columnOf(parameter));
    }

    @Override
    default @Nullable Clob getClob(int parameter) throws SQLException {
        return outputs().getClob(columnOf(parameter));
    }

    @Override
    default @Nullable Array getArray(int parameter) throws SQLException {
        return outputs().getArray(columnOf(parameter));
    }

    @Override
    default @Nullable Date getDate(int parameter, @Nullable Calendar calendar) throws SQLException {
        return outputs().getDate(columnOf(parameter), calendar);
    }

    @Override
    default @Nullable Time getTime(int parameter, @Nullable Calendar calendar) throws SQLException {
        return outputs().getTime(columnOf(parameter), calendar);
    }

    @Override
    default @Nullable Timestamp getTimestamp(int parameter, @Nullable Calendar calendar) throws SQLException {
        return outputs().getTimestamp(columnOf(parameter), calendar);
    }

    @Override
    default @Nullable URL getURL(int parameter) throws SQLException {
        return outputs().getURL(columnOf(parameter));
    }

    @Override
    default @Nullable RowId getRowId(int parameter) throws SQLException {
        return outputs().getRowId(columnOf(parameter));
    }

    @Override
    default @Nullable NClob getNClob(int parameter) throws SQLException {
        return outputs().getNClob(columnOf(parameter));
    }

    @Override
    default @Nullable SQLXML getSQLXML(int parameter) throws SQLException {
        return outputs().getSQLXML(columnOf(parameter));
    }

    @Override
    default @Nullable String getNString(int parameter) throws SQLException {
        return outputs().getNString(columnOf(parameter));
    }

    @Override
    default @Nullable Reader getNCharacterStream(int parameter) throws SQLException {
        return outputs().getNCharacterStream(columnOf(parameter));
    }

    @Override
    default @Nullable Reader getCharacterStream(int parameter) throws SQLException {
        return outputs().getCharacterStream(columnOf(parameter));
    }

    @Override
    default <T> @Nullable T getObject(int parameter, Class<T> type) throws SQLException {
        return outputs().getObject(columnOf(parameter), type);
    }

    @Override
    default boolean wasNull() throws SQLException {
        return outputs().wasNull();
    }
}
