package dev.mywire.gateway.mysql;

import dev.mywire.protocol.ServerStatus;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/**
 * The status and warning count of the backend's last answer. JDBC has no call for them, and asking the backend would
 * change what ROW_COUNT() and FOUND_ROWS() return; so they are read from the driver's own public methods.
 */
record DriverStatus(List<Method> status, List<Method> warnings, Method setLocalFile) {
    private static final List<List<String>> GETTERS = List.of(
            List.of(
                    "getSession getServerSession getStatusFlags",
                    "getSession getProtocol getWarningCount"), // Connector/J
            List.of("getContext getServerStatus", "getContext getWarning"), // MariaDB's driver
            List.of("client session status bits", "client session warnings")); // mywire's

    static DriverStatus of(Connection connection) throws SQLException {
        var failure = new SQLException(
                "Passing through needs mywire's driver, Connector/J 8 or later, or MariaDB's driver 3 or later");
        for (List<String> getters : GETTERS) {
            try (Statement statement = connection.createStatement()) {
                return new DriverStatus(
                        chain(connection, getters.get(0)),
                        chain(connection, getters.get(1)),
                        statement.getClass().getMethod("setLocalInfileInputStream", InputStream.class));
            } catch (ReflectiveOperationException e) {
                failure.addSuppressed(e);
            }
        }
        throw failure;
    }

    private static List<Method> chain(Object start, String names) throws ReflectiveOperationException {
        var methods = new ArrayList<Method>();
        for (String name : names.split(" ", -1))
            methods.add(follow(start, methods).getClass().getMethod(name));
        return methods;
    }

    private static Object follow(Object start, List<Method> methods) throws ReflectiveOperationException {
        Object current = start;
        for (Method method : methods) current = method.invoke(current);
        return current;
    }

    ServerStatus status(Connection connection) throws ReflectiveOperationException {
        return new ServerStatus((Integer) follow(connection, status));
    }

    int warnings(Connection connection) throws ReflectiveOperationException {
        return (Integer) follow(connection, warnings);
    }
}
