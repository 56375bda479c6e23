package dev.mywire.interop.proxy;

import dev.mywire.interop.jdbc.ConnectionSuite;
import dev.mywire.interop.jdbc.StatementSuite;
import dev.mywire.interop.support.Flavor;
import dev.mywire.interop.support.RealServer;
import dev.mywire.proxy.MySqlProxy;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;

/** The suites of mywire's JDBC driver, through a proxy. The one to MySQL decodes every command, value and row. */
class OwnDriverTest {
    @AutoClose
    private static MySqlProxy toMySql;

    @AutoClose
    private static MySqlProxy toMariaDb;

    @BeforeAll
    static void start() throws Exception {
        toMySql = Proxies.to(RealServer.shared(Flavor.MYSQL_80).port())
                .intercept((request, chain) -> chain.proceed(request).changeRows(row -> {}))
                .start();
        toMariaDb = Proxies.to(RealServer.shared(Flavor.MARIADB).port()).start();
    }

    @Nested
    class StatementsOnMySql extends StatementSuite {
        @Override
        protected Flavor flavor() {
            return Flavor.MYSQL_80;
        }

        @Override
        protected int port() {
            return toMySql.port();
        }
    }

    @Nested
    class ConnectionsOnMySql extends ConnectionSuite {
        @Override
        protected Flavor flavor() {
            return Flavor.MYSQL_80;
        }

        @Override
        protected int port() {
            return toMySql.port();
        }
    }

    @Nested
    class StatementsOnMariaDb extends StatementSuite {
        @Override
        protected Flavor flavor() {
            return Flavor.MARIADB;
        }

        @Override
        protected int port() {
            return toMariaDb.port();
        }
    }

    @Nested
    class ConnectionsOnMariaDb extends ConnectionSuite {
        @Override
        protected Flavor flavor() {
            return Flavor.MARIADB;
        }

        @Override
        protected int port() {
            return toMariaDb.port();
        }
    }
}
