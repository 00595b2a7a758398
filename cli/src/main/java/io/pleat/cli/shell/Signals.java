package io.pleat.cli.shell;

import java.lang.reflect.Proxy;
import java.util.function.IntConsumer;

/** Takes signals over from the JVM. Only {@code sun.misc} can, and naming it in source is a warning that cannot be silenced. */
final class Signals {
    private Signals() {}

    /**
     * Runs {@code handler} with the signal's number, on a new thread each time. A signal that the process was started to
     * ignore stays ignored, and one that this system lacks is left alone.
     */
    static void handle(String name, IntConsumer handler) {
        try {
            Class<?> signalType = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            Object signal = signalType.getConstructor(String.class).newInstance(name);
            int number = (Integer) signalType.getMethod("getNumber").invoke(signal);
            Object proxy = Proxy.newProxyInstance(
                    Signals.class.getClassLoader(), new Class<?>[] {handlerType}, (self, method, arguments) -> {
                        handler.accept(number);
                        return null;
                    });
            signalType.getMethod("handle", signalType, handlerType).invoke(null, signal, proxy);
        } catch (ReflectiveOperationException unavailable) {
            // The JVM's own handling remains: it exits.
        }
    }
}
