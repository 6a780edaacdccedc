package dev.tailbound.platform.http;

import dev.tailbound.platform.text.Losses;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.platform.text.WireName;
import java.math.BigInteger;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A value in a JSON body, read strictly: nothing is coerced, and each refusal names the field. */
public final class Field {
    private final JsonNode node;
    /** Its pointer is put together only for a refusal, since a batch has thousands of fields. */
    private final @Nullable Field parent;

    private final String name;

    Field(JsonNode node, String pointer) {
        this(node, null, pointer);
    }

    private Field(JsonNode node, @Nullable Field parent, String name) {
        this.node = node;
        this.parent = parent;
        this.name = name;
    }

    public static Field absent() {
        return emptyBody().get("");
    }

    static Field emptyBody() {
        return new Field(Json.MAPPER.createObjectNode(), "");
    }

    /** Checks that this is an object with no other fields than these. */
    public Field object(String... known) {
        List<String> allowed = List.of(known);
        for (String name : names()) {
            if (!allowed.contains(name)) {
                throw get(name).invalid("is not a known field. Use " + String.join(", ", allowed));
            }
        }
        return this;
    }

    public Field object(List<String> known, List<String> alsoKnown) {
        return object(Stream.concat(known.stream(), alsoKnown.stream()).toArray(String[]::new));
    }

    /** As if it had no other fields than these. */
    public Field only(String... names) {
        return node instanceof ObjectNode object ? new Field(object.deepCopy().retain(names), pointer()) : this;
    }

    public Field anyObject() {
        require(node.isObject(), "a JSON object");
        return this;
    }

    public Collection<String> names() {
        return anyObject().node.propertyNames();
    }

    public Field get(String name) {
        return new Field(node.path(name), this, name);
    }

    /** A name as part of a JSON pointer. */
    public static String escaped(String name) {
        return name.replace("~", "~0").replace("/", "~1");
    }

    /** True also for an explicit null, which a merge patch tells apart from silence. */
    public boolean isMentioned() {
        return !node.isMissingNode();
    }

    public boolean isPresent() {
        return isMentioned() && !node.isNull();
    }

    /** For echoing a value back without judging it. */
    public @Nullable String shortTextOrNull(int maxLength) {
        return node.isString() && node.stringValue().length() <= maxLength && UserText.isPrintable(node.stringValue())
                ? node.stringValue()
                : null;
    }

    /** A string, a number or a boolean as text; null for anything else. */
    public @Nullable String scalarOrNull() {
        return node.isValueNode() && !node.isNull() ? node.asString() : null;
    }

    public <T> @Nullable T optional(Function<Field, T> reader) {
        return isPresent() ? reader.apply(this) : null;
    }

    public <T> T orElse(T fallback, Function<Field, T> reader) {
        return isPresent() ? reader.apply(this) : fallback;
    }

    public double number() {
        require(node.isNumber(), "a number");
        return node.numberValue().doubleValue();
    }

    public double number(double min, double max) {
        double value = number();
        if (!(value >= min && value <= max)) {
            throw invalid("must be a finite number from " + UserText.number(min) + " to " + UserText.number(max));
        }
        // Adding zero turns -0.0 into 0.0.
        return value + 0.0;
    }

    /** A number in the losses' unit. */
    public double loss() {
        return number(-Losses.LIMIT, Losses.LIMIT);
    }

    public BigInteger integer() {
        if (node.isFloatingPointNumber()) {
            throw invalid("must be a whole number, written without a fraction or an exponent");
        }
        require(node.isIntegralNumber(), "a whole number");
        return node.bigIntegerValue();
    }

    public int integer(int min, int max) {
        double value = integer().doubleValue();
        if (value < min || value > max) {
            throw invalid("must be from " + min + " to " + max);
        }
        return (int) value;
    }

    public boolean bool() {
        require(node.isBoolean(), "true or false");
        return node.booleanValue();
    }

    public String text(int maxLength) {
        require(node.isString(), "a string");
        String text = node.stringValue();
        if (text.isEmpty() || text.codePointCount(0, text.length()) > maxLength) {
            throw invalid("must have 1 to " + maxLength + " characters");
        }
        if (!UserText.isPrintable(text)) {
            throw invalid("must not hold control characters or half a surrogate pair");
        }
        return text;
    }

    /** In whole milliseconds. */
    public Duration duration(Duration shortest, int mostDays) {
        Duration duration;
        try {
            duration = Duration.parse(text(64));
        } catch (DateTimeParseException e) {
            throw invalid("must be an ISO 8601 duration in days or less, such as PT30S or P2D");
        }
        if (duration.compareTo(shortest) < 0 || duration.compareTo(Duration.ofDays(mostDays)) > 0) {
            throw invalid("must be from " + shortest + " to P" + mostDays + "D");
        }
        return duration.truncatedTo(ChronoUnit.MILLIS);
    }

    public <E extends Enum<E>> E option(Class<E> type) {
        List<String> names = WireName.all(type);
        if (!node.isString() || !names.contains(node.stringValue())) {
            throw invalid("must be one of " + String.join(", ", names));
        }
        return WireName.parse(type, node.stringValue());
    }

    public List<Field> items(int min, int max) {
        require(node.isArray(), "an array");
        if (node.size() < min || node.size() > max) {
            throw invalid("must have " + min + " to " + max + " items, not " + node.size());
        }
        return IntStream.range(0, node.size())
                .mapToObj(index -> new Field(node.get(index), this, Integer.toString(index)))
                .toList();
    }

    /** A refusal that reads "field complaint." */
    public Problem invalid(String complaint) {
        return Problem.invalidField(pointer(), complaint);
    }

    public String pointer() {
        return parent == null ? name : parent.pointer() + "/" + escaped(name);
    }

    private void require(boolean met, String kind) {
        if (!met) {
            String found = node.isNull() ? "null" : "a JSON " + WireName.of(node.getNodeType());
            throw invalid(isMentioned() ? "must be " + kind + ", not " + found : "is required: send " + kind);
        }
    }
}
