package dev.tailbound.files;

import dev.tailbound.files.common.FileFault;
import dev.tailbound.platform.text.UserText;

/** A cell's text, with the label by which a message names the cell, such as "loss" or "time". */
record LabelledCell(long line, String label, String text) {
    FileFault fault(String complaint) {
        return FileFault.atLine(line, "the " + label + " " + UserText.quoted(text) + " " + complaint);
    }
}
