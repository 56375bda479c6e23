package dev.mywire.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.message.ComStmtExecute;
import dev.mywire.protocol.message.Parameter;
import dev.mywire.protocol.sql.SqlSyntax;
import dev.mywire.protocol.value.Value;
import java.util.List;
import org.junit.jupiter.api.Test;

class RequestTest {
    @Test
    void aValueThatIsInvalidForItsTypeIsShownAsItsBytes() {
        Bytes month13 = Bytes.fromHex("e407 0d 01");
        List<Parameter> bound = List.of(new Parameter(ColumnType.DATE, false, Bytes.EMPTY, month13, false));
        var request = new Request(
                null,
                ComStmtExecute.of(1, 0, bound, true, Capabilities.NONE),
                Bytes.utf8("DO ?"),
                SqlSyntax.DEFAULT,
                bound);
        assertThat(request.parameters()).containsExactly(new Value.Binary(month13));
    }
}
