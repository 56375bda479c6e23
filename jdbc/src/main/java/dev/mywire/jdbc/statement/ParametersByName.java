package dev.mywire.jdbc.statement;

import java.io.InputStream;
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
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Hands each call that names a parameter to the one that takes its index. */
public interface ParametersByName extends CallableStatement {
    int indexOf(String name) throws SQLException;

    @Override
    default void registerOutParameter(String name, int sqlType) throws SQLException {
        registerOutParameter(indexOf(name), sqlType);
    }

    @Override
    default void registerOutParameter(String name, int sqlType, int scale) throws SQLException {
        registerOutParameter(indexOf(name), sqlType, scale);
    }

    @Override
    default void registerOutParameter(String name, int sqlType, String typeName) throws SQLException {
        registerOutParameter(indexOf(name), sqlType, typeName);
    }

    @Override
    default void setURL(String name, @Nullable URL value) throws SQLException {
        setURL(indexOf(name), value);
    }

    @Override
    default void setNull(String name, int sqlType) throws SQLException {
        setNull(indexOf(name), sqlType);
    }

    @Override
    default void setBoolean(String name, boolean value) throws SQLException {
        setBoolean(indexOf(name), value);
    }

    @Override
    default void setByte(String name, byte value) throws SQLException {
        setByte(indexOf(name), value);
    }

    @Override
    default void setShort(String name, short value) throws SQLException {
        setShort(indexOf(name), value);
    }

    @Override
    default void setInt(String name, int value) throws SQLException {
        setInt(indexOf(name), value);
    }

    @Override
    default void setLong(String name, long value) throws SQLException {
        setLong(indexOf(name), value);
    }

    @Override
    default void setFloat(String name, float value) throws SQLException {
        setFloat(indexOf(name), value);
    }

    @Override
    default void setDouble(String name, double value) throws SQLException {
        setDouble(indexOf(name), value);
    }

    @Override
    default void setBigDecimal(String name, @Nullable BigDecimal value) throws SQLException {
        setBigDecimal(indexOf(name), value);
    }

    @Override
    default void setString(String name, @Nullable String value) throws SQLException {
        setString(indexOf(name), value);
    }

    @Override
    default void setBytes(String name, byte @Nullable [] value) throws SQLException {
        setBytes(indexOf(name), value);
    }

    @Override
    default void setDate(String name, @Nullable Date value) throws SQLException {
        setDate(indexOf(name), value);
    }

    @Override
    default void setTime(String name, @Nullable Time value) throws SQLException {
        setTime(indexOf(name), value);
    }

    @Override
    default void setTimestamp(String name, @Nullable Timestamp value) throws SQLException {
        setTimestamp(indexOf(name), value);
    }

    @Override
    default void setAsciiStream(String name, @Nullable InputStream value, int length) throws SQLException {
        setAsciiStream(indexOf(name), value, length);
    }

    @Override
    default void setBinaryStream(String name, @Nullable InputStream value, int length) throws SQLException {
        setBinaryStream(indexOf(name), value, length);
    }

    @Override
    default void setObject(String name, @Nullable Object value, int sqlType, int scale) throws SQLException {
        setObject(indexOf(name), value, sqlType, scale);
    }

    @Override
    default void setObject(String name, @Nullable Object value, int sqlType) throws SQLException {
        setObject(indexOf(name), value, sqlType);
    }

    @Override
    default void setObject(String name, @Nullable Object value) throws SQLException {
        setObject(indexOf(name), value);
    }

    @Override
    default void setCharacterStream(String name, @Nullable Reader value, int length) throws SQLException {
        setCharacterStream(indexOf(name), value, length);
    }

    @Override
    default void setDate(String name, @Nullable Date value, @Nullable Calendar calendar) throws SQLException {
        setDate(indexOf(name), value, calendar);
    }

    @Override
    default void setTime(String name, @Nullable Time value, @Nullable Calendar calendar) throws SQLException {
        setTime(indexOf(name), value, calendar);
    }

    @Override
    default void setTimestamp(String name, @Nullable Timestamp value, @Nullable Calendar calendar) throws SQLException {
        setTimestamp(indexOf(name), value, calendar);
    }

    @Override
    default void setNull(String name, int sqlType, String typeName) throws SQLException {
        setNull(indexOf(name), sqlType, typeName);
    }

    @Override
    default @Nullable String getString(String name) throws SQLException {
        return getString(indexOf(name));
    }

    @Override
    default boolean getBoolean(String name) throws SQLException {
        return getBoolean(indexOf(name));
    }

    @Override
    default byte getByte(String name) throws SQLException {
        return getByte(indexOf(name));
    }

    @Override
    default short getShort(String name) throws SQLException {
        return getShort(indexOf(name));
    }

    @Override
    default int getInt(String name) throws SQLException {
        return getInt(indexOf(name));
    }

    @Override
    default long getLong(String name) throws SQLException {
        return getLong(indexOf(name));
    }

    @Override
    default float getFloat(String name) throws SQLException {
        return getFloat(indexOf(name));
    }

    @Override
    default double getDouble(String name) throws SQLException {
        return getDouble(indexOf(name));
    }

    @Override
    default byte @Nullable [] getBytes(String name) throws SQLException {
        return getBytes(indexOf(name));
    }

    @Override
    default @Nullable Date getDate(String name) throws SQLException {
        return getDate(indexOf(name));
    }

    @Override
    default @Nullable Time getTime(String name) throws SQLException {
        return getTime(indexOf(name));
    }

    @Override
    default @Nullable Timestamp getTimestamp(String name) throws SQLException {
        return getTimestamp(indexOf(name));
    }

    @Override
    default @Nullable Object getObject(String name) throws SQLException {
        return getObject(indexOf(name));
    }

    @Override
    default @Nullable BigDecimal getBigDecimal(String name) throws SQLException {
        return getBigDecimal(indexOf(name));
    }

    @Override
    default @Nullable Object getObject(String name, Map<String, Class<?>> types) throws SQLException {
        return getObject(indexOf(name), types);
    }

    @Override
    default @Nullable Ref getRef(String name) throws SQLException {
        return getRef(indexOf(name));
    }

    @Override
    default @Nullable Blob getBlob(String name) throws SQLException {
        return getBlob(indexOf(name));
    }

    @Override
    default @Nullable Clob getClob(String name) throws SQLException {
        return getClob(indexOf(name));
    }

    @Override
    default @Nullable Array getArray(String name) throws SQLException {
        return getArray(indexOf(name));
    }

    @Override
    default @Nullable Date getDate(String name, @Nullable Calendar calendar) throws SQLException {
        return getDate(indexOf(name), calendar);
    }

    @Override
    default @Nullable Time getTime(String name, @Nullable Calendar calendar) throws SQLException {
        return getTime(indexOf(name), calendar);
    }

    @Override
    default @Nullable Timestamp getTimestamp(String name, @Nullable Calendar calendar) throws SQLException {
        return getTimestamp(indexOf(name), calendar);
    }

    @Override
    default @Nullable URL getURL(String name) throws SQLException {
        return getURL(indexOf(name));
    }

    @Override
    default @Nullable RowId getRowId(String name) throws SQLException {
        return getRowId(indexOf(name));
    }

    @Override
    default void setRowId(String name, @Nullable RowId value) throws SQLException {
        setRowId(indexOf(name), value);
    }

    @Override
    default void setNString(String name, @Nullable String value) throws SQLException {
        setNString(indexOf(name), value);
    }

    @Override
    default void setNCharacterStream(String name, @Nullable Reader value, long length) throws SQLException {
        setNCharacterStream(indexOf(name), value, length);
    }

    @Override
    default void setNClob(String name, @Nullable NClob value) throws SQLException {
        setNClob(indexOf(name), value);
    }

    @Override
    default void setClob(String name, @Nullable Reader value, long length) throws SQLException {
        setClob(indexOf(name), value, length);
    }

    @Override
    default void setBlob(String name, @Nullable InputStream value, long length) throws SQLException {
        setBlob(indexOf(name), value, length);
    }

    @Override
    default void setNClob(String name, @Nullable Reader value, long length) throws SQLException {
        setNClob(indexOf(name), value, length);
    }

    @Override
    default @Nullable NClob getNClob(String name) throws SQLException {
        return getNClob(indexOf(name));
    }

    @Override
    default void setSQLXML(String name, @Nullable SQLXML value) throws SQLException {
        setSQLXML(indexOf(name), value);
    }

    @Override
    default @Nullable SQLXML getSQLXML(String name) throws SQLException {
        return getSQLXML(indexOf(name));
    }

    @Override
    default @Nullable String getNString(String name) throws SQLException {
        return getNString(indexOf(name));
    }

    @Override
    default @Nullable Reader getNCharacterStream(String name) throws SQLException {
        return getNCharacterStream(indexOf(name));
    }

    @Override
    default @Nullable Reader getCharacterStream(String name) throws SQLException {
        return getCharacterStream(indexOf(name));
    }

    @Override
    default void setBlob(String name, @Nullable Blob value) throws SQLException {
        setBlob(indexOf(name), value);
    }

    @Override
    default void setClob(String name, @Nullable Clob value) throws SQLException {
        setClob(indexOf(name), value);
    }

    @Override
    default void setAsciiStream(String name, @Nullable InputStream value, long length) throws SQLException {
        setAsciiStream(indexOf(name), value, length);
    }

    @Override
    default void setBinaryStream(String name, @Nullable InputStream value, long length) throws SQLException {
        setBinaryStream(indexOf(name), value, length);
    }

    @Override
    default void setCharacterStream(String name, @Nullable Reader value, long length) throws SQLException {
        setCharacterStream(indexOf(name), value, length);
    }

    @Override
    default void setAsciiStream(String name, @Nullable InputStream value) throws SQLException {
        setAsciiStream(indexOf(name), value);
    }

    @Override
    default void setBinaryStream(String name, @Nullable InputStream value) throws SQLException {
        setBinaryStream(indexOf(name), value);
    }

    @Override
    default void setCharacterStream(String name, @Nullable Reader value) throws SQLException {
        setCharacterStream(indexOf(name), value);
    }

    @Override
    default void setNCharacterStream(String name, @Nullable Reader value) throws SQLException {
        setNCharacterStream(indexOf(name), value);
    }

    @Override
    default void setClob(String name, @Nullable Reader value) throws SQLException {
        setClob(indexOf(name), value);
    }

    @Override
    default void setBlob(String name, @Nullable InputStream value) throws SQLException {
        setBlob(indexOf(name), value);
    }

    @Override
    default void setNClob(String name, @Nullable Reader value) throws SQLException {
        setNClob(indexOf(name), value);
    }

    @Override
    default <T> @Nullable T getObject(String name, Class<T> type) throws SQLException {
        return getObject(indexOf(name), type);
    }
}
