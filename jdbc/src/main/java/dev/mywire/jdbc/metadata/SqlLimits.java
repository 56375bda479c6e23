package dev.mywire.jdbc.metadata;

import java.sql.DatabaseMetaData;

/** The limits of names and statements. Zero stands for none, or for one that depends on the server. */
public interface SqlLimits extends DatabaseMetaData {
    @Override
    default int getMaxBinaryLiteralLength() {
        return 0;
    }

    @Override
    default int getMaxCharLiteralLength() {
        return 0;
    }

    @Override
    default int getMaxColumnNameLength() {
        return 64;
    }

    @Override
    default int getMaxColumnsInGroupBy() {
        return 64;
    }

    @Override
    default int getMaxColumnsInIndex() {
        return 16;
    }

    @Override
    default int getMaxColumnsInOrderBy() {
        return 64;
    }

    @Override
    default int getMaxColumnsInSelect() {
        return 0;
    }

    @Override
    default int getMaxColumnsInTable() {
        return 4096;
    }

    @Override
    default int getMaxConnections() {
        return 0;
    }

    @Override
    default int getMaxCursorNameLength() {
        return 0;
    }

    @Override
    default int getMaxIndexLength() {
        return 256;
    }

    @Override
    default int getMaxSchemaNameLength() {
        return 0;
    }

    @Override
    default int getMaxProcedureNameLength() {
        return 64;
    }

    @Override
    default int getMaxCatalogNameLength() {
        return 64;
    }

    @Override
    default int getMaxRowSize() {
        return 0;
    }

    @Override
    default int getMaxStatementLength() {
        return 0;
    }

    @Override
    default int getMaxStatements() {
        return 0;
    }

    @Override
    default int getMaxTableNameLength() {
        return 64;
    }

    @Override
    default int getMaxTablesInSelect() {
        return 256;
    }

    @Override
    default int getMaxUserNameLength() {
        return 0;
    }
}
