package io.pleat.cli;

import io.pleat.cli.fleet.Samples;
import io.pleat.cli.shell.Shell;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.sqlite.util.LibraryLoaderUtil;

/** Runs the common commands on the samples, so that the launcher can list the classes to put in its archive. It also unpacks SQLite's native library into the folder that it is given, which spares every later start from that. */
final class ClassArchiveRun {
    private ClassArchiveRun() {}

    public static void main(String[] args) throws IOException {
        unpackSqlite(Path.of(args[0]));
        Path scratch = Files.createTempDirectory("pleat-rehearsal-");
        try {
            run("--help");
            List<Samples.Sample> samples = Samples.write(scratch);
            for (Samples.Sample sample : samples) {
                String packed = sample.file() + ".packed";
                run("compress", sample.file().toString(), "-o", packed, "--type=" + sample.mediaType());
                run("decompress", packed, "-o", packed + ".back");
                run("inspect", packed, "--json");
            }
            String at = scratch + File.separator;
            String store = "--store=" + at + "store";
            for (Samples.Sample sample : samples) {
                run("put", sample.file().toString(), "--type=" + sample.mediaType(), store);
                run("get", sample.name(), store);
            }
            run("append", "server.log", at + "server.log", store);
            run("append", "emulator-states.bin", at + "emulator-states.bin", store);
            run("get", "emulator-states.bin", "--state=-1", store);
            run("tail", "server.log", store);
            run("grep", "WARN.*7 is", "server.log", store);
            run("ls", "--json", store);
            run("logstream", "encode", at + "server.log", "-o", at + "live.ez", "--append");
            run("logstream", "cat", at + "server.log.packed");
            run("savestream", "encode", at + "emulator-states.bin", at + "states.zst");
            run("savestream", "decode", at + "states.zst", "-", "--index", "-1");
            run("dedup", "encode", at + "backups.img", "-o", at + "backups.zst");
            run("dedup", "decode", at + "backups.zst");
            run("parcode", "decode", at + "orders.json.packed", "--path", "/orders/1");
            run(
                    "spritefs",
                    "commit",
                    at + "repo",
                    Files.createDirectory(scratch.resolve("work")).toString(),
                    "-m",
                    "");
        } finally {
            Samples.deleteTree(scratch.toFile());
        }
    }

    private static void run(String... args) {
        OutputStream nowhere = OutputStream.nullOutputStream();
        Pleat.run(new Shell(InputStream.nullInputStream(), nowhere, nowhere, ""), args);
    }

    private static void unpackSqlite(Path cache) throws IOException {
        String name = LibraryLoaderUtil.getNativeLibName();
        Path part = cache.resolve(name + "." + ProcessHandle.current().pid());
        try (InputStream library = LibraryLoaderUtil.class.getResourceAsStream(
                LibraryLoaderUtil.getNativeLibResourcePath() + "/" + name)) {
            if (library != null) {
                Files.copy(library, part, StandardCopyOption.REPLACE_EXISTING);
                Files.move(part, cache.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            }
        }
    }
}
