package dev.tailbound.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * Skips a test before it starts if one of these tools is missing or too old, and says what to install. With
 * {@code -Dtest.requireTools} the test fails instead. The tag lets CI run all such tests again without their tools.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Tag("tools")
@ExtendWith(Needs.Check.class)
public @interface Needs {
    Tool[] value();

    final class Check implements ExecutionCondition, AfterEachCallback, AfterAllCallback {
        /** The tools of the test that is running. A JVM runs one test at a time. */
        private static volatile Set<Tool> declared = Set.of();

        static void requireDeclared(Tool tool) {
            assertThat(declared)
                    .as("the tools that this test declares with @Needs")
                    .contains(tool);
        }

        @Override
        public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
            Set<Tool> tools = EnumSet.noneOf(Tool.class);
            Stream.of(context.getTestClass(), context.getTestMethod())
                    .flatMap(place -> AnnotationSupport.findAnnotation(place, Needs.class).stream())
                    .forEach(needs -> tools.addAll(List.of(needs.value())));
            String faults =
                    tools.stream().flatMap(tool -> tool.fault().stream()).collect(Collectors.joining(" "));
            if (faults.isEmpty()) {
                declared = tools;
                return ConditionEvaluationResult.enabled("Its tools are installed");
            }
            assertThat(System.getProperty("test.requireTools")).as(faults).isNull();
            System.out.println("SKIPPED: " + context.getDisplayName() + ". " + faults);
            return ConditionEvaluationResult.disabled(faults);
        }

        @Override
        public void afterEach(ExtensionContext context) {
            declared = Set.of();
        }

        @Override
        public void afterAll(ExtensionContext context) {
            declared = Set.of();
        }
    }
}
