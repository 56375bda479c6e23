package dev.mywire.proxy;

import dev.mywire.protocol.PayloadReader;
import dev.mywire.protocol.message.ComChangeUser;
import dev.mywire.protocol.message.Command;
import dev.mywire.protocol.message.CommandCode;
import dev.mywire.protocol.message.Err;
import dev.mywire.proxy.relay.AuthRelay;
import dev.mywire.proxy.relay.Legs;
import dev.mywire.proxy.relay.ResponseRelay;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Sends a command to the backend as it is, and relays the response. */
record Forwarder(Legs legs, ResponseRelay responses, AuthRelay auth) {
    /** Returns the error that the client got, or null. */
    @Nullable
    Err forward(PayloadReader command, ResponseRelay.@Nullable Filter filter) throws IOException {
        responses.expect(command);
        if (command.peek() == CommandCode.CHANGE_USER.value()) {
            Err error = auth.changeUser((ComChangeUser) Command.read(command, legs.agreed()));
            responses.status(auth.status());
            return error;
        }
        legs.sendCommand(command);
        responses.fromBackend(filter);
        return responses.error();
    }
}
