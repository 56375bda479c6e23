package dev.mywire.interop.replication;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A parsed line of JSON. Numbers are BigDecimal. */
record Json(Map<String, Object> fields) {
    private static final JsonFactory FACTORY = new JsonFactory().enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

    static List<Json> lines(String text) throws IOException {
        var lines = new ArrayList<Json>();
        for (String line : text.lines().toList()) {
            try (JsonParser parser = FACTORY.createParser(line)) {
                parser.nextToken();
                lines.add((Json) read(parser));
                assertThat(parser.nextToken()).as(line).isNull();
            }
        }
        return lines;
    }

    private static Object read(JsonParser parser) throws IOException {
        switch (parser.currentToken()) {
            case START_OBJECT -> {
                var fields = new LinkedHashMap<String, Object>();
                while (parser.nextToken() != JsonToken.END_OBJECT) {
                    String name = parser.currentName();
                    parser.nextToken();
                    fields.put(name, read(parser));
                }
                return new Json(fields);
            }
            case START_ARRAY -> {
                var elements = new ArrayList<Object>();
                while (parser.nextToken() != JsonToken.END_ARRAY) elements.add(read(parser));
                return elements;
            }
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> {
                return parser.getDecimalValue();
            }
            default -> {
                return parser.currentToken() == JsonToken.VALUE_NULL ? null : parser.getText();
            }
        }
    }

    Json object(String name) {
        return (Json) fields.get(name);
    }

    String text(String name) {
        return String.valueOf(fields.get(name));
    }

    @Override
    public String toString() {
        return fields.toString();
    }
}
