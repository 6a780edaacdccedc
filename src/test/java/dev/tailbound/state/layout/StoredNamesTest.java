package dev.tailbound.state.layout;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.tailbound.bandit.evidence.Notes;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ser.PropertyWriter;
import tools.jackson.databind.ser.bean.BeanSerializerBase;

/**
 * A note is stored under the names of its fields, so renaming one would drop its value in silence. A field may be added to the
 * list. To rename one in Java, keep its stored name with {@code @JsonProperty}.
 */
class StoredNamesTest {
    private static final Path PINNED = Path.of("src/test/resources/stored-notes.txt");

    @Test
    void everyFieldOfEveryNoteKeepsItsStoredNameAndType() throws IOException {
        List<String> fields = new ArrayList<>();
        new ClassFileImporter()
                .importPath("target/classes").stream()
                        .flatMap(type -> type.getFields().stream())
                        .filter(field -> field.getRawType().isEquivalentTo(Notes.Tag.class))
                        .map(field -> tagIn(field.reflect()))
                        .sorted(Comparator.comparing(Notes.Tag::name))
                        .forEach(tag -> describe(tag.name(), NoteLayout.CBOR.constructType(tag.type()), fields));

        assertThat(fields).containsExactlyElementsOf(Files.readAllLines(PINNED));
    }

    private static Notes.Tag<?> tagIn(Field constant) {
        ReflectionUtils.makeAccessible(constant);
        return (Notes.Tag<?>) ReflectionUtils.getField(constant, null);
    }

    /** A class that is stored as an array is known by the places of its fields, and any other by their names. */
    private static void describe(String path, JavaType type, List<String> fields) {
        Class<?> raw = type.getRawClass();
        if (type.isContainerType()) {
            describe(path + (type.isMapLikeType() ? "{}" : "[]"), type.getContentType(), fields);
        } else if (NoteLayout.CBOR._serializationContext().findValueSerializer(type)
                instanceof BeanSerializerBase bean) {
            boolean isArray = raw.isAnnotationPresent(JsonFormat.class);
            List<PropertyWriter> properties = new ArrayList<>();
            bean.properties().forEachRemaining(properties::add);
            if (!isArray) {
                properties.sort(Comparator.comparing(PropertyWriter::getName));
            }
            for (PropertyWriter property : properties) {
                describe(
                        path + "." + (isArray ? properties.indexOf(property) : property.getName()),
                        property.getType(),
                        fields);
            }
        } else {
            fields.add(path + " " + raw.getSimpleName());
        }
    }
}
