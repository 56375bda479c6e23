package dev.mywire.server.builtin;

import dev.mywire.server.Column;
import dev.mywire.server.catalog.Catalog;
import dev.mywire.server.catalog.Table;
import dev.mywire.server.expression.Like;
import dev.mywire.server.schema.CatalogTables;
import dev.mywire.server.schema.Grid;
import dev.mywire.server.schema.SessionCatalog;
import java.util.ArrayList;
import java.util.List;

/** The SHOW results about databases and tables: views of information_schema under their older names. */
final class ShowCatalog {
    private ShowCatalog() {}

    static Grid databases(SessionCatalog catalog) throws Exception {
        Grid grid = Grid.of("Database");
        catalog.databases().forEach(grid::add);
        return grid;
    }

    static Grid tables(SessionCatalog catalog, String database, boolean full) throws Exception {
        var columns = new ArrayList<>(List.of(Column.varchar("Tables_in_" + database, 64)));
        if (full) columns.add(Column.varchar("Table_type", 64));
        var grid = new Grid(columns);
        for (Catalog.Entry entry : catalog.tables(database)) {
            if (full) grid.add(entry.name(), CatalogTables.tableType(database, entry.view()));
            else grid.add(entry.name());
        }
        return grid;
    }

    static Grid tableStatus(SessionCatalog catalog, String database, String pattern) throws Exception {
        return CatalogTables.tables(catalog.describe(database::equals, name -> Like.matches(name, pattern)))
                .select(
                        "TABLE_NAME=Name ENGINE=Engine VERSION=Version ROW_FORMAT=Row_format TABLE_ROWS=Rows AVG_ROW_LENGTH=Avg_row_length"
                                + " DATA_LENGTH=Data_length MAX_DATA_LENGTH=Max_data_length INDEX_LENGTH=Index_length DATA_FREE=Data_free"
                                + " AUTO_INCREMENT=Auto_increment CREATE_TIME=Create_time UPDATE_TIME=Update_time CHECK_TIME=Check_time"
                                + " TABLE_COLLATION=Collation CHECKSUM=Checksum CREATE_OPTIONS=Create_options TABLE_COMMENT=Comment");
    }

    static Grid columns(Table table, boolean full) {
        return CatalogTables.columns(List.of(table))
                .select("COLUMN_NAME=Field COLUMN_TYPE=Type" + (full ? " COLLATION_NAME=Collation" : "")
                        + " IS_NULLABLE=Null COLUMN_KEY=Key COLUMN_DEFAULT=Default EXTRA=Extra"
                        + (full ? " PRIVILEGES=Privileges COLUMN_COMMENT=Comment" : ""));
    }

    static Grid indexes(Table table) {
        return CatalogTables.statistics(List.of(table))
                .select(
                        "TABLE_NAME=Table NON_UNIQUE=Non_unique INDEX_NAME=Key_name SEQ_IN_INDEX=Seq_in_index COLUMN_NAME=Column_name"
                                + " COLLATION=Collation CARDINALITY=Cardinality SUB_PART=Sub_part PACKED=Packed NULLABLE=Null INDEX_TYPE=Index_type"
                                + " COMMENT=Comment INDEX_COMMENT=Index_comment IS_VISIBLE=Visible EXPRESSION=Expression");
    }
}
