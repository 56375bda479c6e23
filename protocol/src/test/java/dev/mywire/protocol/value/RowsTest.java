package dev.mywire.protocol.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.ColumnFlag;
import dev.mywire.protocol.ColumnType;
import dev.mywire.protocol.Packets;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.PayloadWriter;
import dev.mywire.protocol.ProtocolException;
import dev.mywire.protocol.RandomValues;
import dev.mywire.protocol.internal.NumberText;
import dev.mywire.protocol.message.ColumnDefinition;
import dev.mywire.protocol.message.Parameter;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RowsTest {
    private static ColumnDefinition columnFor(Value value) {
        boolean unsigned = value instanceof Value.Int whole && whole.unsigned();
        return Packets.column(
                "c",
                value instanceof Value.Text ? 45 : 63,
                64,
                value.type(),
                unsigned ? ColumnFlag.UNSIGNED.mask() : 0,
                31);
    }

    private static RowDecoder through(List<ColumnDefinition> columns, RowFormat format, Consumer<RowWriter> cells) {
        var out = new PayloadWriter();
        var encoder = new RowEncoder(columns, format);
        cells.accept(encoder.begin(out));
        encoder.end();
        return new RowDecoder(columns, format, CharacterSet.UTF8MB4).read(new PayloadReader(out.toBytes()));
    }

    private static String text(ColumnDefinition column, Consumer<RowWriter> cell) {
        String text = through(List.of(column), RowFormat.TEXT, cell).getString(0);
        assertThat(through(List.of(column), RowFormat.BINARY, cell).getString(0))
                .as("from a binary row")
                .isEqualTo(text);
        return text;
    }

    @Property(seed = "20261220", tries = 2000)
    void everyValueSurvivesBothFormats(@ForAll Random random, @ForAll RowFormat format) {
        List<Value> values = Stream.generate(() -> RandomValues.any(random))
                .limit(1 + random.nextInt(20))
                .toList();
        RowDecoder row =
                through(values.stream().map(RowsTest::columnFor).toList(), format, cells -> values.forEach(cells::add));
        assertThat(IntStream.range(0, values.size()).mapToObj(row::getValue)).isEqualTo(values);
        for (Value value : values) {
            if (!(value instanceof Value.Text))
                assertThat(Parameter.of(value, CharacterSet.GBK).value(CharacterSet.GBK))
                        .isEqualTo(value);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "LONGLONG, 32, 0, 18446744073709551615",
        "LONGLONG, 0, 0, -9223372036854775808",
        "TINY, 32, 0, 255",
        "LONG, 32, 0, 4294967295",
        "NEWDECIMAL, 0, 30, -99999999999999999999999999999999999.999999999999999999999999999999",
        "NEWDECIMAL, 0, 2, -0.05",
        "DATE, 0, 0, 0000-00-00",
        "DATE, 0, 0, 2023-00-15",
        "DATETIME, 0, 3, 0000-00-00 00:00:00.000",
        "TIME, 0, 6, -838:59:59.000001",
        "TIME, 0, 0, -00:00:01",
        "DOUBLE, 0, 31, 1e15",
        "DOUBLE, 0, 31, 100000000000000",
        "DOUBLE, 0, 31, 0.000000000000001",
        "DOUBLE, 0, 31, 1e-16",
        "DOUBLE, 0, 31, -0",
        "DOUBLE, 0, 31, 1234567890123456.8",
        "DOUBLE, 0, 31, 1.2345678901234568e17",
        "DOUBLE, 0, 31, -0.25",
        "FLOAT, 0, 31, 10.2"
    })
    void extremesPrintAsMySqlDoes(ColumnType type, int flags, int decimals, String value) {
        assertThat(text(Packets.column("c", 63, 20, type, flags, decimals), row -> row.add(value)))
                .isEqualTo(value);
    }

    @Test
    void valuesAreEncodedByTheDeclaredType() {
        assertThat(text(Packets.column("c", 63, 1, ColumnType.TINY, 0, 0), row -> row.add(true)))
                .isEqualTo("1");
        assertThat(text(Packets.column("c", 63, 4, ColumnType.YEAR, 96, 0), row -> row.add(0)))
                .isEqualTo("0000");
        assertThat(text(Packets.column("c", 45, 9, ColumnType.VAR_STRING, 0, 0), row -> row.add(-7)))
                .isEqualTo("-7");
        assertThat(text(Packets.column("c", 63, 9, ColumnType.NEWDECIMAL, 0, 2), row -> row.addDecimal(5, 2)))
                .isEqualTo("0.05");
        assertThat(text(
                        Packets.column("c", 63, 9, ColumnType.DATETIME, 0, 0),
                        row -> row.addObject(LocalDate.of(2020, 1, 2))))
                .isEqualTo("2020-01-02 00:00:00");
    }

    @ParameterizedTest
    @EnumSource(RowFormat.class)
    void bitsKeepTheirWidth(RowFormat format) {
        RowDecoder row = through(
                List.of(
                        Packets.column("a", 63, 9, ColumnType.BIT, 32, 0),
                        Packets.column("b", 63, 64, ColumnType.BIT, 32, 0)),
                format,
                cells -> cells.add(5).add(-1));
        assertThat(row.getBytes(0)).containsExactly(0, 5);
        assertThat(row.getLong(1)).isEqualTo(-1);
    }

    @Test
    void whatDoesNotFitIsRefusedByName() {
        ColumnDefinition tiny = Packets.column("age", 63, 4, ColumnType.TINY, 0, 0);
        for (Object value : List.of(128, "x", 1.5, new BigInteger("18446744073709551615"))) {
            assertThatThrownBy(() -> text(tiny, row -> row.addObject(value)))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("'age'");
        }
        assertThatThrownBy(() -> text(tiny, row -> {})).hasMessageContaining("0 values for 1 columns");
        assertThatThrownBy(() -> text(tiny, row -> row.add(1).add(2))).hasMessageContaining("more values");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-", "1x", "1e999999999", "--1", "1.2.3"})
    void malformedNumbersAreRefused(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        assertThatThrownBy(() -> NumberText.parseLong(bytes, 0, bytes.length, false))
                .isInstanceOf(ProtocolException.class);
        assertThatThrownBy(() -> NumberText.parseDecimal(bytes, 0, bytes.length))
                .isInstanceOf(ProtocolException.class);
    }
}
