package dev.mywire.protocol.value;

import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.ColumnFlag;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.message.ColumnDefinition;
import java.util.List;

/** What encoding and decoding need to know of a column, worked out once. */
record CellType(
        ColumnType type,
        boolean unsigned,
        boolean binary,
        CharacterSet characterSet,
        int decimals,
        int zeroFilledWidth) {
    static CellType[] of(List<ColumnDefinition> columns, CharacterSet fallback) {
        var types = new CellType[columns.size()];
        for (int i = 0; i < types.length; i++) {
            ColumnDefinition column = columns.get(i);
            int width = column.flags().has(ColumnFlag.ZEROFILL) ? (int) Math.min(column.length(), 0xFF) : 0;
            types[i] = new CellType(
                    column.type(),
                    column.isUnsigned(),
                    column.isBinary(),
                    column.characterSet(fallback),
                    column.decimals(),
                    width);
        }
        return types;
    }

    ColumnType.Family family() {
        return type.family();
    }
}
