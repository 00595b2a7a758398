package io.pleat.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pleat.core.internal.BulkOutputStream;
import io.pleat.core.internal.text.Printable;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.FileSystemException;
import java.util.Map;
import java.util.function.IntConsumer;

/** The standard streams, signals and the exit status. Data goes to standard output, and all else to standard error. */
public final class Shell {
    public static final String STANDARD_OUTPUT = "standard output";

    public static final int FAILED = 1;
    public static final int MISTAKE = 2;

    /** The command did its work, but for files that it has named. */
    public static final int INCOMPLETE = 3;

    /** The status after a signal is this plus its number. */
    public static final int SIGNALLED = 128;

    private static final int SIGPIPE = 13;
    private static final String CLEAR_LINE = "\r\u001b[K";

    private final InputStream in;
    private final OutputStream out;
    private final PrintStream err;
    private final String terminals;
    private volatile boolean dataOnOut;
    private volatile boolean failed;
    private volatile boolean incomplete;
    private volatile int signal;
    private boolean ownsProcess;
    private Map<String, String> environment = Map.of();
    private boolean statusShown;

    /** {@code terminals} holds the digit of each stream that is a terminal. */
    public Shell(InputStream in, OutputStream out, OutputStream err, String terminals) {
        this.in = in;
        this.out = watchingForClosedPipe(out);
        this.err = new PrintStream(err, true, UTF_8);
        this.terminals = terminals;
    }

    /** Not {@code System.out}, which hides a full disk and a closed pipe. */
    public static Shell system() {
        Shell shell = new Shell(
                new FileInputStream(FileDescriptor.in),
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                System.getProperty("pleat.terminals", ""));
        shell.ownsProcess = true;
        return shell.withEnvironment(System.getenv());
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

    public boolean inIsTerminal() {
        return terminals.contains("0");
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
        if (isPipeClosed()) {
            return;
        }
        failed = true;
        String file =
                error instanceof FileSystemException system && system.getFile() != null ? system.getFile() + ": " : "";
        say("pleat: " + file + Failure.cause(error));
    }

    public boolean hasFailed() {
        return failed;
    }

    /** Reports something that the user should know, though the command succeeds. */
    public void warn(Object subject, String message) {
        if (!isPipeClosed()) {
            say("pleat: " + Failure.name(subject) + ": warning: " + message);
        }
    }

    /** Names a file that the command goes on without. */
    public void leaveOut(Object subject, String message) {
        incomplete = true;
        say("pleat: " + Failure.name(subject) + ": " + message);
    }

    /** Ends with a failure's status and no message, as {@code grep} does when nothing matches. */
    public void failSilently() {
        failed = true;
    }

    public Map<String, String> environment() {
        return environment;
    }

    /** The same streams, for a command that is to see only these variables. */
    public Shell withEnvironment(Map<String, String> variables) {
        environment = variables;
        return this;
    }

    /** Handles a signal, named as in {@code TERM}, in place of exiting. */
    public void onSignal(String name, IntConsumer handler) {
        if (ownsProcess) {
            Signals.handle(name, handler);
        }
    }

    /** Notes that the command is ending because of this signal. */
    public void endedBy(int number) {
        signal = number;
    }

    /** Whether the reader of the output has left, as {@code head} does. That ends the command, and is not worth a word. */
    public boolean isPipeClosed() {
        return signal == SIGPIPE;
    }

    /** Java ignores SIGPIPE, and tells of it only in the message of a failed write. */
    public OutputStream watchingForClosedPipe(OutputStream pipe) {
        return new BulkOutputStream() {
            @Override
            protected void writeAll(byte[] bytes, int offset, int length) throws IOException {
                try {
                    pipe.write(bytes, offset, length);
                } catch (IOException e) {
                    if (String.valueOf(e.getMessage()).startsWith("Broken pipe")) {
                        endedBy(SIGPIPE);
                    }
                    throw e;
                }
            }

            @Override
            public void close() throws IOException {
                pipe.close();
            }
        };
    }

    public int exitStatus() {
        if (failed) {
            return FAILED;
        }
        return signal != 0 ? SIGNALLED + signal : incomplete ? INCOMPLETE : 0;
    }
}
