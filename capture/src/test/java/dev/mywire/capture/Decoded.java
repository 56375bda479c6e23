package dev.mywire.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.mywire.capture.event.CaptureEvent;
import dev.mywire.capture.event.Exchange;
import dev.mywire.capture.event.LoginAttempt;
import dev.mywire.capture.event.Notice;
import dev.mywire.capture.event.Request;
import dev.mywire.capture.event.Result;
import dev.mywire.protocol.value.Value;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;

/** The events of a capture, in forms that are easy to compare. */
record Decoded(List<CaptureEvent> events) {
    static Decoded of(Wire wire) {
        return of(wire.segments);
    }

    static Decoded of(List<Wire.Segment> segments) {
        return of(segments, DecodeOptions.defaults());
    }

    static Decoded of(List<Wire.Segment> segments, DecodeOptions options) {
        return of(CaptureFile.USUAL.pcap(segments), options);
    }

    static Decoded of(String paste) {
        return of(paste.getBytes(UTF_8));
    }

    static Decoded of(byte[] input) {
        return of(input, DecodeOptions.defaults());
    }

    static Decoded of(byte[] input, DecodeOptions options) {
        var events = new ArrayList<CaptureEvent>();
        try {
            Captures.decode(new ByteArrayInputStream(input), options, events::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
        return new Decoded(events);
    }

    <T> List<T> all(Class<T> type) {
        return events.stream().filter(type::isInstance).map(type::cast).toList();
    }

    List<Request> requests() {
        return all(Exchange.class).stream()
                .map(Exchange::request)
                .filter(Objects::nonNull)
                .toList();
    }

    List<String> notices(Notice.Kind kind) {
        return all(Notice.class).stream()
                .filter(notice -> notice.kind() == kind)
                .map(Notice::text)
                .toList();
    }

    /** A line for each login and exchange, such as {@code QUERY SELECT 1 -> OK [1]}. */
    List<String> lines() {
        var lines = new ArrayList<String>();
        for (CaptureEvent event : events) {
            if (event instanceof LoginAttempt login) lines.add("login " + login.user() + " -> " + login.outcome());
            if (event instanceof Exchange exchange) lines.add(line(exchange));
        }
        return lines;
    }

    private static String line(Exchange exchange) {
        Request request = exchange.request();
        var line = new StringJoiner(" ")
                .add(request == null ? "?" : request.command().name());
        if (request != null && request.sql() != null) line.add(request.sql());
        if (request != null) request.params().forEach(row -> line.add(texts(row)));
        line.add("->").add(exchange.outcome().name());
        if (exchange.error() != null) line.add(String.valueOf(exchange.error().code()));
        for (Result result : exchange.results()) result.firstRows().forEach(row -> line.add(texts(row)));
        return line.toString();
    }

    private static String texts(List<Value> values) {
        return values.stream().map(Value::text).toList().toString();
    }
}
