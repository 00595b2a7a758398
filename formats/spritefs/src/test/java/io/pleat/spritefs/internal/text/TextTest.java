package io.pleat.spritefs.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.pleat.core.FormatException;
import io.pleat.spritefs.Change;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TextTest {
    private static final List<String> PARTS = List.of("a", "\n", "\r", "\r\n", "😀", "x".repeat(700), "");

    @Test
    void agreesWithAStringAndUndoesExactly() throws FormatException {
        Random random = new Random(1);
        Text text = new Text("");
        String model = "";
        for (int round = 0; round < 4000; round++) {
            int from = boundary(model, random.nextInt(model.length() + 1));
            int to = boundary(model, Math.min(model.length(), from + random.nextInt(round % 5 == 0 ? 1500 : 3)));
            String insert = PARTS.get(random.nextInt(PARTS.size())) + PARTS.get(random.nextInt(5));
            List<Change> event = List.of(new Change(
                    line(model, from), character(model, from), line(model, to), character(model, to), insert));
            apply(text, apply(text, event));
            assertThat(text.substring(0, text.length())).isEqualTo(model);
            apply(text, event);
            model = model.substring(0, from) + insert + model.substring(to);
            assertThat(text.substring(0, text.length())).isEqualTo(model);
        }
    }

    private static List<Change> apply(Text text, List<Change> event) throws FormatException {
        return text.apply(event, (first, end, growth) -> {});
    }

    private static int boundary(String text, int at) {
        return at < text.length() && (text.startsWith("\r\n", at - 1) || Character.isLowSurrogate(text.charAt(at)))
                ? at - 1
                : at;
    }

    private static int line(String text, int at) {
        return (int) (text.substring(0, at) + ".").lines().count() - 1;
    }

    private static int character(String text, int at) {
        return at - 1 - Math.max(text.lastIndexOf('\n', at - 1), text.lastIndexOf('\r', at - 1));
    }
}
