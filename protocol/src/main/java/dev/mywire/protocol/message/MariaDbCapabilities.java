package dev.mywire.protocol.message;

import dev.mywire.protocol.Capabilities;
import dev.mywire.protocol.Capability;
import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.PayloadWriter;

/** The last four reserved bytes of a greeting or a login, which count only where LONG_PASSWORD is clear. */
final class MariaDbCapabilities {
    private MariaDbCapabilities() {}

    static Capabilities read(PayloadReader in, Capabilities low) {
        long high = in.uint4();
        return low.has(Capability.LONG_PASSWORD) ? low : new Capabilities(low.bits() | high << 32);
    }

    static void write(PayloadWriter out, Capabilities all) {
        out.int4(all.has(Capability.LONG_PASSWORD) ? 0 : all.bits() >>> 32);
    }
}
