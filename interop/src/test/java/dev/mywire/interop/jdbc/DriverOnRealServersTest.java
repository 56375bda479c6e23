package dev.mywire.interop.jdbc;

import dev.mywire.interop.support.Flavor;
import org.junit.jupiter.api.Nested;

class DriverOnRealServersTest {
    @Nested
    class StatementsOnMySql80 extends StatementSuite {
        @Override
        protected Flavor flavor() {
            return Flavor.MYSQL_80;
        }
    }

    @Nested
    class ConnectionsOnMySql80 extends ConnectionSuite {
        @Override
        protected Flavor flavor() {
            return Flavor.MYSQL_80;
        }
    }

    @Nested
    class StatementsOnMySql57 extends StatementSuite {
        @Override
        protected Flavor flavor() {
            return Flavor.MYSQL_57;
        }
    }

    @Nested
    class ConnectionsOnMySql57 extends ConnectionSuite {
        @Override
        protected Flavor flavor() {
            return Flavor.MYSQL_57;
        }
    }

    @Nested
    class StatementsOnMariaDb extends StatementSuite {
        @Override
        protected Flavor flavor() {
            return Flavor.MARIADB;
        }
    }

    @Nested
    class ConnectionsOnMariaDb extends ConnectionSuite {
        @Override
        protected Flavor flavor() {
            return Flavor.MARIADB;
        }
    }
}
