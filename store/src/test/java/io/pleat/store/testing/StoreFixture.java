package io.pleat.store.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.pleat.core.FormatException;
import io.pleat.core.Level;
import io.pleat.core.Workspace;
import io.pleat.core.store.Selection;
import io.pleat.core.store.StoredFormat;
import io.pleat.core.testing.Data;
import io.pleat.store.AppendOptions;
import io.pleat.store.Appended;
import io.pleat.store.Entry;
import io.pleat.store.GcReport;
import io.pleat.store.PutOptions;
import io.pleat.store.Store;
import io.pleat.store.TestStores;
import io.pleat.store.internal.engine.Schedule;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A store for each test, and its operations on whole arrays. */
public abstract class StoreFixture {
    @TempDir
    protected Path folder;

    protected final Faults faults = new Faults();
    protected Site site;
    protected Store store;

    protected abstract StoredFormat format();

    /** On SQLite and a folder, unless overridden. */
    protected Site newSite() throws IOException {
        return Site.embedded(folder.resolve("store"));
    }

    @BeforeEach
    final void openStore() throws IOException {
        site = newSite();
        store = open(TestStores.QUICK);
    }

    @AfterEach
    final void closeStore() throws IOException {
        if (store != null) {
            store.close();
        }
    }

    /** The same store as another process would have it, with nothing cached. */
    protected final Store open(Schedule schedule) throws IOException {
        return TestStores.open(site.location(), schedule, faults, format());
    }

    protected final void reopen() throws IOException {
        store.close();
        store = open(TestStores.QUICK);
    }

    protected final Entry put(String name, byte[] plain) throws IOException {
        return put(name, Data.stream(plain), PutOptions.DEFAULT);
    }

    protected final Entry put(String name, InputStream data, PutOptions options) throws IOException {
        try (Workspace workspace = new Workspace()) {
            return store.put(name, data, options.withMediaType(format().info().mediaType()), workspace);
        }
    }

    protected final Appended append(String name, byte[] plain) throws IOException {
        return append(name, plain, "");
    }

    protected final Appended append(String name, byte[] plain, String key) throws IOException {
        try (Workspace workspace = new Workspace()) {
            return store.append(
                    name,
                    Data.stream(plain),
                    new AppendOptions(format().info().mediaType(), Level.FAST, key),
                    workspace);
        }
    }

    protected final byte[] get(String name) throws IOException {
        return get(name, Selection.ALL);
    }

    protected final byte[] get(String name, Selection selection) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Workspace workspace = new Workspace()) {
            store.get(name, selection, out, workspace);
        }
        return out.toByteArray();
    }

    protected final GcReport gc(Duration grace) throws IOException {
        try (Workspace workspace = new Workspace()) {
            return store.gc(grace, workspace);
        }
    }

    /** Each as "NAME: PROBLEM". */
    protected final List<String> problems(boolean readData) throws IOException {
        List<String> problems = new ArrayList<>();
        store.check(readData, (name, description) -> problems.add(name + ": " + description));
        return problems;
    }

    protected final List<String> names() throws IOException {
        return store.list("", "", Store.MAX_PAGE).stream().map(Entry::name).toList();
    }

    protected static FormatException.Reason reasonOf(ThrowingCallable call) {
        FormatException refusal = catchThrowableOfType(FormatException.class, call);
        assertThat(refusal).isNotNull();
        return refusal.reason();
    }

    /** Runs the tasks at the same time, and fails if any does. */
    protected static void together(List<Callable<?>> tasks) throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            for (Future<?> task : tasks.stream().map(threads::submit).toList()) {
                task.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }
}
