package dev.tailbound.files.cells;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConditionTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ok=false               | FALSE                | true
        code=500               | 500.0                | true
        code!=200              | ''                   | true
        error=                 | NULL                 | true
        error!=                | -                    | false
        tags=provider=a        | provider=a           | true
        code >= 500            | 500                  | true
        code>=500              | 1000                 | true
        code<500               | 500                  | false
        code<500               | refused              | false
        at>=2026-01-30         | 2026-01-30T00:00:01Z | true
        at<2026-01-30          | 1769781900           | false
        id=9007199254740993    | 9007199254740992     | false
        """)
    void judgesACell(String condition, String cell, boolean holds) {
        assertThat(Condition.parse(condition).holdsFor(cell)).isEqualTo(holds);
    }

    @ParameterizedTest
    @ValueSource(strings = {"code", "=1", "code>499", "code<=499", "code==1", "code>=bad", "code<", "at<01/02/2026"})
    void otherFormsAreNone(String text) {
        assertThat(Condition.parse(text)).isNull();
    }
}
