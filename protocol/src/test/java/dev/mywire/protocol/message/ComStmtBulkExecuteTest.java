package dev.mywire.protocol.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.state.StatementBindings;
import dev.mywire.protocol.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ComStmtBulkExecuteTest {
    private static final Bytes TWO_ROWS =
            Bytes.fromHex("fa 07000000 8000 0800 fd00  00 0100000000000000 00 0161  00 0200000000000000 01");

    @Test
    void readsAndWritesRows() {
        var bulk = (ComStmtBulkExecute) Command.read(new PayloadReader(TWO_ROWS), Capabilities.NONE);
        var rows = new ArrayList<List<Parameter>>();
        bulk.readRows(2, List.of(), rows::add);
        assertThat(rows.stream()
                        .flatMap(List::stream)
                        .map(cell -> cell.value(CharacterSet.UTF8MB4).text()))
                .containsExactly("1", "a", "2", "NULL");
        List<List<Value>> values = List.of(List.of(Value.of(1), Value.of("a")), List.of(Value.of(2), Value.NULL));
        assertThat(ComStmtBulkExecute.of(7, 0, values, CharacterSet.UTF8MB4).encode(Capabilities.NONE))
                .isEqualTo(TWO_ROWS);
    }

    @Test
    void usesTheTypesOfTheExecuteBefore() {
        var bindings = new StatementBindings(1);
        var untyped = new ComStmtBulkExecute(7, 0, Bytes.fromHex("00 09"));
        var values = new ArrayList<String>();
        Consumer<List<Parameter>> collect =
                row -> values.add(row.get(0).value(CharacterSet.UTF8MB4).text());
        assertThatThrownBy(() -> bindings.bind(untyped, collect)).hasMessageContaining("never sent");
        bindings.bind(new ComStmtBulkExecute(7, ComStmtBulkExecute.SEND_TYPES, Bytes.fromHex("0100 00 05")), collect);
        bindings.bind(untyped, collect);
        assertThat(values).containsExactly("5", "9");
    }
}
