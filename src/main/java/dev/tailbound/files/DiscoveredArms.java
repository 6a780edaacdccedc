package dev.tailbound.files;

import static java.util.Objects.requireNonNull;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.platform.text.UserText;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The arms of a file that is read without an experiment. Names that differ only in stray spaces are one arm. */
public record DiscoveredArms(List<String> names, Map<String, Integer> positionByWrittenName) {
    public static DiscoveredArms of(LossFile file, int mostArms, int longestName) {
        Map<String, Integer> positions = new LinkedHashMap<>();
        Map<String, Integer> positionByWrittenName = new HashMap<>();
        Map<String, String> byLowerCase = new HashMap<>();
        file.firstLineByArm().forEach((written, line) -> {
            String name = armName(line, written);
            if (name.codePointCount(0, name.length()) > longestName) {
                throw FileFault.atLine(
                        line,
                        "the arm's name has more than " + longestName
                                + " characters. Shorten it, or check the arm column");
            }
            positionByWrittenName.put(written, positions.computeIfAbsent(name, absent -> positions.size()));
            if (positions.size() > mostArms) {
                throw FileFault.atLine(line, "the file has more than " + mostArms + " arms. Check the arm column");
            }
            String alike = byLowerCase.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
            if (alike != null && !alike.equals(name)) {
                file.warnings()
                        .add(
                                UserText.quoted(name) + ", with " + file.callsOf(written) + " rows from line " + line
                                        + ", and " + UserText.quoted(alike)
                                        + " differ only in case, and were taken for two arms. If they are one, spell them alike.");
            }
        });
        if (positions.isEmpty()) {
            throw new FileFault("The file has no row with a loss below its header.");
        }
        return new DiscoveredArms(List.copyOf(positions.keySet()), positionByWrittenName);
    }

    public int positionOf(String written) {
        return requireNonNull(positionByWrittenName.get(written));
    }

    private static String armName(long line, String cell) {
        String arm = Cells.canonical(Cells.unescapeFormula(cell));
        if (arm.isEmpty()) {
            throw FileFault.atLine(line, "the arm is blank. Fill in the arm, or remove the row");
        }
        if (!UserText.isPrintable(arm)) {
            throw FileFault.atLine(
                    line,
                    "the arm " + UserText.quoted(arm)
                            + " holds a control character. Check the quotes and the file's encoding");
        }
        return arm;
    }
}
