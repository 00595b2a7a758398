package io.pleat.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.internal.Printable;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.FileSystemException;

/** The standard streams. Data goes to standard output, and all else to standard error. */
public final class Shell {
    public static final String STANDARD_OUTPUT = "standard output";

    private static final String CLEAR_LINE = "\r\u001b[K";

    private final InputStream in;
    private final OutputStream out;
    private final PrintStream err;
    private final String terminals;
    private volatile boolean dataOnOut;
    private boolean failed;
    private boolean statusShown;

    /** {@code terminals} holds the digit of each stream that is a terminal. */
    public Shell(InputStream in, OutputStream out, OutputStream err, String terminals) {
        this.in = in;
        this.out = out;
        this.err = new PrintStream(err, true, UTF_8);
        this.terminals = terminals;
    }

    /** Not {@code System.out}, which hides a full disk and a closed pipe. */
    public static Shell system() {
        return new Shell(
                new FileInputStream(FileDescriptor.in),
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                System.getProperty("pleat.terminals", ""));
    }

    public InputStream in() {
        return in;
    }

    public OutputStream out() {
        return out;
    }

    public PrintStream err() {
        return err;
    }

    public boolean outIsTerminal() {
        return terminals.contains("1");
    }

    /** Progress needs a terminal, and one that no data is being written to. */
    public boolean showsProgress() {
        return terminals.contains("2") && !(dataOnOut && outIsTerminal());
    }

    /** Shows a line that the next one replaces. */
    public synchronized void showStatus(String text) {
        err.print(CLEAR_LINE + text);
        err.flush();
        statusShown = true;
    }

    public synchronized void clearStatus() {
        if (statusShown) {
            showStatus("");
            statusShown = false;
        }
    }

    /** Standard output, for a command that will stream data to it. */
    public OutputStream claimOut() {
        dataOnOut = true;
        return out;
    }

    /** Writes a line of a command's result. */
    public synchronized void print(String line) throws Failure {
        clearStatus();
        try {
            out.write((Printable.of(line) + "\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw Failure.of(STANDARD_OUTPUT, e);
        }
    }

    /** Writes a line that is not data. */
    public synchronized void say(String line) {
        clearStatus();
        err.println(Printable.of(line));
    }

    /** Reports an error. The command may go on with its other files, and will end with status 1. */
    public void fail(Throwable error) {
        failed = true;
        String file =
                error instanceof FileSystemException system && system.getFile() != null ? system.getFile() + ": " : "";
        say("pleat: " + file + Failure.cause(error));
    }

    public boolean hasFailed() {
        return failed;
    }
}
