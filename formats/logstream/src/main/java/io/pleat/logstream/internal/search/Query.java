package io.pleat.logstream.internal.search;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import io.pleat.core.FormatException;
import io.pleat.core.internal.Time;
import io.pleat.core.store.LinePattern;
import io.pleat.logstream.internal.stored.GramFilter;
import io.pleat.logstream.internal.stored.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * A pattern, ready to be matched. The engine takes far longer over a byte than a search for a literal does, so
 * it sees only the lines that have the literals without which nothing can match. Thread-safe.
 */
final class Query {
    /** More would seldom rule out a line that these let through. */
    private static final int MOST_CONDITIONS = 4;

    private final String regex;
    private final int flags;

    /** A line that matches has a needle from each of these lists. The first list is the likeliest to be rare. */
    private final List<List<Needle>> conditions = new ArrayList<>();

    /** Whether having the needles is all that there is to matching. */
    private final boolean needlesDecide;

    /** Threads that shared a compiled pattern would contend for its state at every line. */
    private final Queue<Matcher> idle = new ConcurrentLinkedQueue<>();

    private Query(PatternReader.Result read, boolean ignoreCase) {
        this.regex = read.regex();
        this.flags = ignoreCase ? Pattern.CASE_INSENSITIVE : 0;
        // Flags inside the pattern are for the engine alone to follow.
        boolean decide =
                read.term().isOnlyLiterals() && !regex.replace("(?:", "").contains("(?");
        for (List<String> literals : read.term().required()) {
            if (conditions.size() < MOST_CONDITIONS) {
                List<Needle> needles = Needle.anyOf(literals, read.folds());
                decide &= needles.size() == literals.size();
                conditions.add(needles);
            }
        }
        this.needlesDecide = decide;
    }

    /** Fails if the pattern does not parse or is too large. */
    static Query of(LinePattern pattern) throws FormatException {
        Query query = new Query(PatternReader.read(pattern), pattern.ignoreCase());
        if (!query.needlesDecide) {
            try {
                query.idle.add(query.compile());
            } catch (PatternSyntaxException e) {
                String where = e.getPattern();
                throw PatternReader.invalid(
                        e.getDescription() + (!where.isEmpty() && pattern.text().contains(where) ? ": " + where : ""));
            }
        }
        return query;
    }

    /** False only if no line of the filter's frame can match. */
    boolean mayMatchIn(GramFilter filter) {
        return conditions.stream().allMatch(needles -> needles.stream().anyMatch(needle -> needle.mayBeIn(filter)));
    }

    /** Whether an array's first bytes, which are one line without its line feed, match. */
    boolean matches(byte[] line, int length) throws IOException {
        BitSet starts = new BitSet();
        starts.set(0);
        keepMatches(starts, 0, line, length);
        return !starts.isEmpty();
    }

    /** Marks the start of each line that matches, in a range of lines that all end in a line feed. */
    BitSet matchingLines(byte[] bytes, int from, int to) throws IOException {
        BitSet starts = new BitSet();
        if (conditions.isEmpty()) {
            for (int at = from; at < to; at = Lines.end(bytes, at, to) + 1) {
                starts.set(at);
            }
        } else {
            for (Needle needle : conditions.get(0)) {
                needle.markLines(bytes, from, to, starts);
            }
        }
        if (!needlesDecide) {
            keepMatches(starts, 1, bytes, to);
        }
        return starts;
    }

    /** Unmarks the lines that do not match. They are known to meet the first {@code met} conditions. */
    private void keepMatches(BitSet starts, int met, byte[] bytes, int to) throws IOException {
        Matcher matcher = idle.poll();
        LineText text = new LineText();
        try {
            for (int at = starts.nextSetBit(0); at >= 0; ) {
                int end = Lines.end(bytes, at, to);
                boolean matches = hasNeedles(met, bytes, at, end);
                if (matches && !needlesDecide) {
                    matcher = matcher != null ? matcher : compile();
                    matches = matcher.reset(text.decode(bytes, at, end)).find();
                }
                starts.set(at, matches);
                at = starts.nextSetBit(end + 1);
            }
        } catch (CancellationException e) {
            throw Time.interrupted();
        }
        if (matcher != null) {
            idle.add(matcher.reset(""));
        }
    }

    private boolean hasNeedles(int met, byte[] bytes, int from, int to) {
        boolean all = true;
        for (int i = met; all && i < conditions.size(); i++) {
            all = false;
            for (Needle needle : conditions.get(i)) {
                all = all || needle.isIn(bytes, from, to);
            }
        }
        return all;
    }

    private Matcher compile() {
        return Pattern.compile(regex, flags).matcher("");
    }
}
