package dev.mywire.protocol;

import static dev.mywire.protocol.Packets.V41;
import static dev.mywire.protocol.Packets.roundTrip;
import static org.assertj.core.api.Assertions.assertThat;

import dev.mywire.protocol.message.AuthResponse;
import dev.mywire.protocol.message.AuthSwitch;
import dev.mywire.protocol.message.ClientHeader;
import dev.mywire.protocol.message.ComChangeUser;
import dev.mywire.protocol.message.ComRegisterSlave;
import dev.mywire.protocol.message.Greeting;
import dev.mywire.protocol.message.Login;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The connection phase, in the bytes that the public descriptions of 4.1 to 5.6 print. */
class PublishedLoginExamplesTest {
    private static final ServerStatus AUTOCOMMIT = ServerStatus.of(StatusFlag.AUTOCOMMIT);

    private static Greeting greeting(String hex) {
        return roundTrip(hex, Capabilities.NONE, (in, agreed) -> Greeting.read(in));
    }

    @Test
    void greetingOf41() {
        Capabilities offered = Capabilities.of(
                Capability.LONG_FLAG,
                Capability.CONNECT_WITH_DB,
                Capability.COMPRESS,
                Capability.TRANSACTIONS,
                Capability.PROTOCOL_41,
                Capability.SECURE_CONNECTION);
        assertThat(greeting("37000000 0a 342e312e392d6c6f6700 07000000 79462f574843576a00 2ca2 08 0200"
                        + "00".repeat(13) + "475b724e6c585272662b3f3a00"))
                .isEqualTo(
                        new Greeting("4.1.9-log", 7, Bytes.utf8("yF/WHCWjG[rNlXRrf+?:"), offered, 8, AUTOCOMMIT, ""));
    }

    @Test
    void greetingsOf55() {
        assertThat(greeting("36000000 0a 352e352e322d6d3200 03000000 27753e6f3866794e00 fff7 08 0200" + "00".repeat(13)
                        + "574d5d6a7c5368325c592e7300"))
                .isEqualTo(new Greeting(
                        "5.5.2-m2",
                        3,
                        Bytes.utf8("'u>o8fyNWM]j|Sh2\\Y.s"),
                        new Capabilities(0xF7FF),
                        8,
                        AUTOCOMMIT,
                        ""));
        assertThat(greeting("36000000 0a 352e352e322d6d3200 0b000000 64764840492d434a00 fff7 08 0200" + "00".repeat(13)
                        + "2a34647c635a776b345e5d3a00"))
                .isEqualTo(new Greeting(
                        "5.5.2-m2",
                        11,
                        Bytes.utf8("dvH@I-CJ*4d|cZwk4^]:"),
                        new Capabilities(0xF7FF),
                        8,
                        AUTOCOMMIT,
                        ""));
    }

    /** The printed dump misreads the NUL after the salt, which is mended here. */
    @Test
    void greetingOf56() {
        Greeting greeting = greeting(
                "54000000 0a 352e362e31372d64656275672d6c6f6700 08000000 2f6b52385e515d5d00 fff7 08 0200 7f80 15"
                        + "00".repeat(10) + "3c536a403d5264237d703a6d00 6d7973716c5f6e61746976655f70617373776f726400");
        assertThat(greeting)
                .isEqualTo(new Greeting(
                        "5.6.17-debug-log",
                        8,
                        Bytes.utf8("/kR8^Q]]<Sj@=Rd#}p:m"),
                        new Capabilities(0x807F_F7FFL),
                        8,
                        AUTOCOMMIT,
                        "mysql_native_password"));
    }

    @Test
    void loginOf41() {
        Login login = roundTrip(
                "3e000001 85a60300 00000001 08" + "00".repeat(23) + "7265646665726e6900 14" + "5a".repeat(20),
                Capabilities.ALL,
                Login::read);
        assertThat(login.header())
                .isEqualTo(new ClientHeader(
                        Capabilities.of(
                                Capability.LONG_PASSWORD,
                                Capability.LONG_FLAG,
                                Capability.TRANSACTIONS,
                                Capability.INTERACTIVE,
                                Capability.LOCAL_FILES,
                                Capability.PROTOCOL_41,
                                Capability.SECURE_CONNECTION,
                                Capability.MULTI_STATEMENTS,
                                Capability.MULTI_RESULTS),
                        1 << 24,
                        8));
        assertThat(login.user()).isEqualTo(Bytes.utf8("redferni"));
    }

    @Test
    void loginOf55() {
        String scramble = "cbb5ea68eb6b3b03cbaefb9bdf5acb0f6db5defd";
        assertThat(roundTrip(
                        "3a000001 05a60300 00000001 08" + "00".repeat(23) + "726f6f7400 14" + scramble,
                        Capabilities.ALL,
                        Login::read))
                .isEqualTo(new Login(
                        new ClientHeader(new Capabilities(0x03_A605), 1 << 24, 8),
                        Bytes.utf8("root"),
                        Bytes.fromHex(scramble),
                        Bytes.EMPTY,
                        "",
                        List.of(),
                        0));
    }

    @Test
    void loginOf56() {
        assertThat(roundTrip(
                        "3c000001 05a60f00 00000001 21" + "00".repeat(23)
                                + "726f6f7400 00 6d7973716c5f6e61746976655f70617373776f726400",
                        Capabilities.ALL,
                        Login::read))
                .isEqualTo(new Login(
                        new ClientHeader(new Capabilities(0x0F_A605), 1 << 24, 33),
                        Bytes.utf8("root"),
                        Bytes.EMPTY,
                        Bytes.EMPTY,
                        "mysql_native_password",
                        List.of(),
                        0));
    }

    @Test
    void loginBefore41() {
        assertThat(roundTrip("15000001 0d24 000000 6f6c6400 474453435159525f00 646200", Capabilities.ALL, Login::read))
                .isEqualTo(new Login(
                        new ClientHeader(new Capabilities(0x240D), 0, 0),
                        Bytes.utf8("old"),
                        Bytes.utf8("GDSCQYR_"),
                        Bytes.utf8("db"),
                        "",
                        List.of(),
                        0));
    }

    @Test
    void oldPasswordExchange() {
        assertThat(Packets.<AuthSwitch>roundTrip("01000002 fe", V41, (in, agreed) -> AuthSwitch.read(in)))
                .isEqualTo(AuthSwitch.OLD_PASSWORD);
        assertThat(roundTrip("09000003 5c494d5e4e584f4700", V41, (in, agreed) -> AuthResponse.read(in))
                        .data())
                .isEqualTo(Bytes.utf8("\\IM^NXOG\0"));
    }

    @Test
    void noPasswordIsPrinted() {
        Bytes secret = Bytes.utf8("hunter2");
        assertThat(List.of(
                                new Login(
                                        new ClientHeader(V41, 0, 8),
                                        Bytes.utf8("u"),
                                        secret,
                                        Bytes.EMPTY,
                                        "",
                                        List.of(),
                                        0),
                                new AuthResponse(secret),
                                new ComChangeUser(Bytes.utf8("u"), secret, Bytes.EMPTY, 8, "", List.of()),
                                new ComRegisterSlave(1, Bytes.EMPTY, Bytes.EMPTY, secret, 0, 0, 0))
                        .toString())
                .doesNotContain("hunter2");
    }
}
