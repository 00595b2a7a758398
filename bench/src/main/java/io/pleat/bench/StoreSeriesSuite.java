package io.pleat.bench;

import static io.pleat.bench.measure.Results.format;

import io.pleat.bench.measure.Results;
import io.pleat.bench.measure.Stopwatch;
import io.pleat.bench.measure.Workloads;
import io.pleat.core.Options;
import io.pleat.core.Workspace;
import io.pleat.core.store.Selection;
import io.pleat.savestream.SavestreamFormat;
import io.pleat.savestream.SavestreamOptions;
import io.pleat.savestream.SavestreamWriter;
import io.pleat.savestream.StoredSavestream;
import io.pleat.store.AppendOptions;
import io.pleat.store.PutOptions;
import io.pleat.store.Store;
import io.pleat.store.StoreLocation;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** A series in the embedded store, in a warm process, beside the savestream file of the same states. */
final class StoreSeriesSuite implements Main.Suite {
    private static final int[] LENGTHS = {12, 120};
    private static final int ROUNDS = 5;

    @Override
    public void run(Results results) throws Exception {
        Path folder = Workloads.scratch();
        try (Store store = Store.open(StoreLocation.folder(folder.resolve("store")), List.of(new StoredSavestream()))) {
            results.add("the 12 Linux states, appended: size", appendEach(Workloads.linuxStates(), store, folder));
            results.add("the MS-DOS states, appended: size", appendEach(Workloads.msdosStates(), store, folder));
            LongSeries series = new LongSeries(Workloads.linuxStates());
            for (int length : LENGTHS) {
                results.add(length + " made states: size", putFirst(length, series, store, folder));
            }
            timeAppends(series, store, folder, results);
            timeReads(series, store, results);
        }
    }

    private static String appendEach(List<Path> states, Store store, Path folder) throws IOException {
        String name = "real-" + states.get(0).getFileName();
        try (Workspace fileMemory = new Workspace();
                OutputStream out = Files.newOutputStream(folder.resolve(name));
                SavestreamWriter file = SavestreamWriter.create(out, SavestreamOptions.DEFAULT, fileMemory)) {
            for (Path state : states) {
                try (InputStream first = Files.newInputStream(state);
                        InputStream second = Files.newInputStream(state)) {
                    append(store, name, first);
                    file.add(second);
                }
            }
            file.finish();
        }
        return sizes(store, name, folder);
    }

    private static String putFirst(int length, LongSeries series, Store store, Path folder) throws IOException {
        String name = nameOf(length);
        try (Workspace workspace = new Workspace()) {
            store.put(name, series.first(length), PutOptions.DEFAULT, workspace);
        }
        try (Workspace workspace = new Workspace();
                OutputStream out = Files.newOutputStream(folder.resolve(name))) {
            new SavestreamFormat().compress(series.first(length), out, Options.DEFAULT, workspace);
        }
        return sizes(store, name, folder);
    }

    /** Each series gets the states that come next in it, in turn with the other, so that both meet the same noise. */
    private static void timeAppends(LongSeries series, Store store, Path folder, Results results) throws Exception {
        double[][] stored = new double[LENGTHS.length][ROUNDS];
        double[][] files = new double[LENGTHS.length][ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < LENGTHS.length; i++) {
                String name = nameOf(LENGTHS[i]);
                ByteArrayInputStream state = series.state(LENGTHS[i] + round);
                stored[i][round] = Stopwatch.seconds(() -> append(store, name, state));
                state.reset();
                files[i][round] = Stopwatch.seconds(() -> append(folder.resolve(name), state));
            }
        }
        results.add("add a state to 120, against 12", longAgainstShort(stored), "2 x", "");
        results.add("the same for the file", longAgainstShort(files));
    }

    private static void timeReads(LongSeries series, Store store, Results results) throws Exception {
        double[][] times = Stopwatch.inTurn(
                ROUNDS,
                () -> readState(store, LENGTHS[0], OutputStream.nullOutputStream()),
                () -> readState(store, LENGTHS[1], OutputStream.nullOutputStream()));
        results.add("read the 120th state, against the 12th", longAgainstShort(times));
        for (int length : LENGTHS) {
            long before = store.blobBytesRead();
            ByteArrayOutputStream read = new ByteArrayOutputStream();
            readState(store, length, read);
            if (!Arrays.equals(read.toByteArray(), series.state(length - 1).readAllBytes())) {
                throw new IllegalStateException("the last of " + length + " states came back changed");
            }
            results.add(
                    "read the " + length + "th state: from the blobs",
                    format("%,d bytes", store.blobBytesRead() - before));
        }
    }

    private static void readState(Store store, int length, OutputStream out) throws IOException {
        try (Workspace workspace = new Workspace()) {
            store.get(nameOf(length), new Selection.State(length - 1), out, workspace);
        }
    }

    private static void append(Store store, String name, InputStream state) throws IOException {
        try (Workspace workspace = new Workspace()) {
            store.append(name, state, AppendOptions.DEFAULT, workspace);
        }
    }

    private static void append(Path file, InputStream state) throws IOException {
        try (Workspace workspace = new Workspace();
                SavestreamWriter writer = SavestreamWriter.append(file, SavestreamOptions.DEFAULT, workspace)) {
            writer.add(state);
            writer.finish();
        }
    }

    private static String nameOf(int length) {
        return "made-" + length;
    }

    private static String longAgainstShort(double[][] times) {
        Arrays.stream(times).forEach(Arrays::sort);
        double few = Stopwatch.median(times[0]);
        double many = Stopwatch.median(times[1]);
        return format("%.2f x (%.2f s and %.2f s)", many / few, many, few);
    }

    private static String sizes(Store store, String name, Path folder) throws IOException {
        long stored = store.find(name).orElseThrow().storedBytes();
        long file = Files.size(folder.resolve(name));
        return format("%.3f x the file (%,d and %,d bytes)", (double) stored / file, stored, file);
    }
}
