package io.pleat.bench;

import static io.pleat.bench.measure.Results.format;

import io.pleat.bench.measure.Results;
import io.pleat.bench.measure.Stopwatch;
import io.pleat.bench.measure.Tools;
import io.pleat.bench.measure.Workloads;
import io.pleat.core.Level;
import io.pleat.core.Options;
import io.pleat.core.Workspace;
import io.pleat.harness.EditTrace;
import io.pleat.harness.Node;
import io.pleat.spritefs.Body;
import io.pleat.spritefs.Change;
import io.pleat.spritefs.Content;
import io.pleat.spritefs.DurableStream;
import io.pleat.spritefs.Hash;
import io.pleat.spritefs.Person;
import io.pleat.spritefs.RecordWriter;
import io.pleat.spritefs.SpriteRecord;
import io.pleat.spritefs.SpritefsFormat;
import io.pleat.spritefs.StreamKind;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;

/** SpriteFS records beside the parser that Kaitai generates, and durable appends beside a bare sync. */
final class RecordsSuite implements Main.Suite {
    private final Workspace workspace = new Workspace();

    @Override
    public void run(Results results) throws Exception {
        Path folder = Workloads.scratch();
        List<Body> keystrokes = new ArrayList<>();
        Random random = new Random(1);
        for (Change change : EditTrace.read(Tools.CORPUS.resolve("edits/automerge-paper.json.gz"))
                .changes()) {
            keystrokes.add(new Body.IncrementalDelta(hash(random), hash(random), List.of(change), OptionalInt.empty()));
        }
        parse(results, plain(keystrokes));
        append(results, keystrokes.get(0), folder);
        reopen(results, keystrokes, folder);
        List<Body> sources = new ArrayList<>();
        List<Body> commits = new ArrayList<>();
        Person author = new Person("A Developer", "developer@example.com", 1);
        for (String name : Tools.run(List.of("git", "-C", Node.ROOT.toString(), "ls-files", "*.java"))
                .lines()
                .toList()) {
            String source = Files.readString(Node.ROOT.resolve(name));
            sources.add(new Body.CreateObject(hash(random), 1, Content.of(source)));
            // The project's own history is too short to train on, so its comments stand in for commit messages.
            Pattern.compile("/\\*\\* (.*) \\*/")
                    .matcher(source)
                    .results()
                    .forEach(comment -> commits.add(new Body.Commit(
                            List.of(hash(random)), hash(random), author, author, comment.group(1), Content.EMPTY)));
        }
        ratio(results, "source files", sources, folder);
        ratio(results, "commits", commits, folder);
        ratio(results, "keystrokes", keystrokes.subList(0, 20_000), folder);
    }

    private static void parse(Results results, byte[] stream) throws Exception {
        Path folder = Files.createDirectories(RecordsBenchmark.FOLDER);
        Files.write(RecordsBenchmark.STREAM, stream);
        Tools.run(List.of(
                "node", Node.ROOT.resolve("interop/kaitai/generate.mjs").toString(), "java", folder.toString()));
        Tools.run(List.of(
                "javac",
                "-cp",
                System.getProperty("java.class.path"),
                folder.resolve("Spritefs.java").toString()));
        Function<String, Double> rate = Tools.jmh(RecordsBenchmark.class);
        results.add(
                "parse",
                format(
                        "%.1f x Kaitai's Java (%,.0f MB/s)",
                        rate.apply("pleat") / rate.apply("kaitai"), rate.apply("pleat") * stream.length / 1e6),
                "5 x",
                "");
    }

    private void append(Results results, Body body, Path folder) throws Exception {
        Path file = folder.resolve("durable");
        try (DurableStream stream = DurableStream.open(List.of(file), StreamKind.FORWARD, null, workspace);
                FileChannel bare =
                        FileChannel.open(folder.resolve("bare"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            stream.append(body);
            double[][] times =
                    Stopwatch.inTurn(3000, Stopwatch.bareSync(bare, (int) Files.size(file)), () -> stream.append(body));
            double peer = Stopwatch.median(times[0]);
            results.add(
                    "durable append",
                    format("%.2f x a bare write and fsync of %.2f ms", Stopwatch.median(times[1]) / peer, peer * 1e3),
                    "1.5 x",
                    "");
            Stopwatch.Work writer = () -> {
                for (int i = 0; i < 500; i++) {
                    stream.append(body);
                }
            };
            times = Stopwatch.inTurn(5, writer, () -> Stopwatch.together(16, writer));
            double many = Stopwatch.median(times[1]);
            results.add(
                    "16 writers",
                    format("%.1f x one (%,.0f appends/s)", 16 * Stopwatch.median(times[0]) / many, 16 * 500 / many),
                    "5 x",
                    "");
        }
    }

    private void reopen(Results results, List<Body> keystrokes, Path folder) throws Exception {
        List<SpriteRecord> records = keystrokes.stream()
                .map(body -> new SpriteRecord(0, 0, 1, 0, body))
                .toList();
        Path once = folder.resolve("once");
        Path tenTimes = folder.resolve("ten-times");
        openAndAppend(once, records);
        for (int i = 0; i < 10; i++) {
            openAndAppend(tenTimes, records);
        }
        List<SpriteRecord> one = records.subList(0, 1);
        double[][] times = Stopwatch.inTurn(101, () -> openAndAppend(once, one), () -> openAndAppend(tenTimes, one));
        double large = Stopwatch.median(times[1]);
        results.add(
                "opening a named stream ten times the size, to append",
                format("%.2f x (%.1f ms)", large / Stopwatch.median(times[0]), large * 1e3),
                "2 x",
                "");
    }

    private void openAndAppend(Path folder, List<SpriteRecord> records) throws IOException {
        try (DurableStream stream = DurableStream.openIn(folder, List.of(), StreamKind.FORWARD, null, workspace)) {
            stream.append(records);
        }
    }

    private void ratio(Results results, String name, List<Body> bodies, Path folder) throws IOException {
        byte[] plain = plain(bodies);
        Path file = folder.resolve(name);
        try (DurableStream stream = DurableStream.open(List.of(file), StreamKind.FORWARD, null, workspace)) {
            stream.append(bodies.stream()
                    .map(body -> new SpriteRecord(0, 0, 1, 0, body))
                    .toList());
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        new SpritefsFormat()
                .compress(new ByteArrayInputStream(plain), packed, new Options(Level.FAST, true), workspace);
        results.add(
                "ratio, " + name,
                format(
                        "%.2f without a dictionary, %.2f with",
                        plain.length / (double) Files.size(file), plain.length / (double) packed.size()));
    }

    private byte[] plain(List<Body> bodies) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (RecordWriter writer = new RecordWriter(out, StreamKind.FORWARD, null, workspace)) {
            for (Body body : bodies) {
                writer.write(new SpriteRecord(0, 0, 1, 0, body));
            }
        }
        return out.toByteArray();
    }

    private static Hash hash(Random random) {
        byte[] bytes = new byte[32];
        random.nextBytes(bytes);
        return Hash.of(bytes);
    }
}
