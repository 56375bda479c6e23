package dev.mywire.protocol.sql;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.mywire.protocol.Bytes;
import dev.mywire.protocol.CharacterSet;
import dev.mywire.protocol.ErrorCode;
import dev.mywire.protocol.ProtocolException;
import dev.mywire.protocol.RandomValues;
import dev.mywire.protocol.internal.SqlText;
import dev.mywire.protocol.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlTest {
    private static final SqlSyntax MYSQL = SqlSyntax.DEFAULT;

    private static String tokens(String sql, SqlSyntax syntax) {
        return new SqlLexer(sql, syntax)
                .codeTokens().stream()
                        .map(token -> token.kind().name().charAt(0) + ":" + token.value())
                        .collect(Collectors.joining(" "));
    }

    private static List<String> split(String sql) {
        var splitter = new StatementSplitter(Bytes.utf8(sql));
        var statements = new ArrayList<String>();
        while (splitter.hasNext()) statements.add(splitter.next(MYSQL).toUtf8().strip());
        return statements;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '→', quoteCharacter = '§', textBlock = """
            'a\\'b''c' "x" `y``z`          → S:a'b'c S:x Q:y`z
            1--1 -- ?                      → N:1 S:- S:- N:1
            a/* ? */b#?                    → W:a W:b
            /*!40101 a */ /*!99999 b /* c */ */ /*! d*/ → W:a W:d
            /*M!100100 a */ /*+ b */ c     → W:c
            1e3 1st t.1a .5 1.e-2          → N:1e3 W:1st W:t S:. W:1a N:.5 N:1.e-2
            x'4a' 0x4A b'1001010' 0xZ      → H:J H:J B:J W:0xZ
            @a.b @'c d' @@global.`x` ?;    → U:a.b U:c d S:global.x P:? S:;
            a<=>b->>c:=d                   → W:a S:<=> W:b S:->> W:c S::= W:d
            a 'b                           → W:a U:'b
            """)
    void tokensAreTheServers(String sql, String expected) {
        assertThat(tokens(sql, MYSQL)).isEqualTo(expected);
    }

    @Test
    void theModeAndTheServerChangeTheTokens() {
        assertThat(tokens("\"a\\\" 'b\\' ?", MYSQL.withSqlMode("ansi_quotes,NO_BACKSLASH_ESCAPES")))
                .isEqualTo("Q:a\\ S:b\\ P:?");
        assertThat(tokens(
                        "/*M!100100 a */ /*!80000 b */ /*!50100 c */ /*M!999999 d */",
                        SqlSyntax.ofServer("5.5.5-10.11.6-MariaDB")))
                .isEqualTo("W:a W:c");
    }

    @Property(seed = "20261220", tries = 2000)
    void anyBytesAreCoveredByTokensExactlyOnce(@ForAll Random random, @ForAll CharacterSet set) {
        byte[] alphabet = "'\"`\\/*!-#@x0b1e. \n;?M\u00bf".getBytes(ISO_8859_1);
        byte[] sql = new byte[random.nextInt(24)];
        for (int i = 0; i < sql.length; i++) sql[i] = alphabet[random.nextInt(alphabet.length)];
        var lexer =
                new SqlLexer(Bytes.wrap(sql), MYSQL.withCharacterSet(set).withNoBackslashEscapes(random.nextBoolean()));
        int covered = 0;
        for (TokenKind kind = lexer.next(); kind != TokenKind.END; kind = lexer.next()) {
            assertThat(lexer.start()).isEqualTo(covered).isLessThan(lexer.end());
            covered = lexer.end();
            if (kind != TokenKind.HEX && kind != TokenKind.BITS)
                assertThat(lexer.token().valueBytes().length()).isLessThanOrEqualTo(sql.length);
        }
        assertThat(covered).isEqualTo(sql.length);
    }

    @Test
    void statementsSplitOutsideQuotesCommentsAndBodies() {
        assertThat(split("SELECT ';'; /* ; */ DO 1;; ")).containsExactly("SELECT ';'", "/* ; */ DO 1");
        assertThat(split("BEGIN; CREATE TABLE event (begin INT); COMMIT")).hasSize(3);
        String routine =
                "CREATE DEFINER=`a`@`%` PROCEDURE p(begin INT) l: BEGIN IF a THEN SET b = CASE c WHEN 1 THEN 2 END; END IF;"
                        + " CASE d WHEN 1 THEN BEGIN END; END CASE; SELECT t.end FROM t; END l";
        assertThat(split(routine + "; DO 1")).containsExactly(routine, "DO 1");
        assertThat(split("CREATE FUNCTION f() RETURNS TEXT RETURN REPEAT('a', 2); DO 1"))
                .hasSize(2);
        assertThat(split("CREATE TRIGGER t BEFORE INSERT ON u FOR EACH ROW IF a THEN SET b = 1; END IF"))
                .hasSize(1);
    }

    @Property(seed = "20261220", tries = 1000)
    void aBoundValueIsOneLiteralUnderEveryMode(
            @ForAll Random random, @ForAll boolean ansiQuotes, @ForAll boolean noEscapes) {
        var syntax = new SqlSyntax(CharacterSet.UTF8MB4, ansiQuotes, noEscapes, 80040, false);
        Value value = RandomValues.any(random);
        List<Token> tokens = new SqlLexer(SqlLiterals.bind("x?'tail'", MYSQL, List.of(value)), syntax).codeTokens();
        Token literal = tokens.get(tokens.size() - 2);
        assertThat(tokens)
                .hasSizeBetween(3, 4)
                .extracting(Token::text)
                .startsWith("x")
                .endsWith("'tail'");
        if (value instanceof Value.Text) assertThat(literal.value()).isEqualTo(value.text());
        if (value instanceof Value.Binary binary)
            assertThat(literal.valueBytes()).isEqualTo(binary.bytes());
    }

    @Test
    void aNegativeValueCannotStartAComment() {
        assertThat(SqlLiterals.bind("SELECT 1-?, ?", MYSQL, List.of(Value.of(-1), Value.of(0.5))))
                .isEqualTo("SELECT 1- -1, 0.5e0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '→', quoteCharacter = '§', textBlock = """
            UTF8MB4 → 27 c3a9 27                  → 'é'
            UTF8MB4 → 27 ff 5c27 27               → § X'ff27'§
            LATIN1  → 5f62696e617279 27 e9 27     → _binary X'e9'
            LATIN1  → 27 e9 5c27 5c5c 27          → 'é''\\\\'
            GBK     → 27 bf5c 27 3b               → '縗';
            GBK     → 27 5cbf 5c27 27             → § X'bf27'§
            SJIS    → 60 955c 60                  → `表`
            """)
    void decodingKeepsEveryStringsBytesAndBounds(CharacterSet set, String hex, String expected) {
        assertThat(SqlText.decode(Bytes.fromHex(hex), MYSQL.withCharacterSet(set)))
                .isEqualTo(expected);
    }

    @Test
    void aMalformedNameIsRefused() {
        assertThat(catchThrowableOfType(ProtocolException.class, () -> SqlText.decode(Bytes.fromHex("60ff60"), MYSQL))
                        .code())
                .isEqualTo(ErrorCode.INVALID_CHARACTER_STRING);
    }
}
