package io.pleat.core.store;

/** What to read of a name. */
public sealed interface Selection {
    /** The bytes that were put. */
    Selection ALL = new Range(0, Long.MAX_VALUE);

    /** An ordinary file of the name's format. */
    Selection PACKED = new Packed();

    /** Completes "it cannot be read". */
    String describe();

    /** Plain bytes from {@code offset}: {@code length} of them, or as many as there are. */
    record Range(long offset, long length) implements Selection {
        @Override
        public String describe() {
            return "by range";
        }
    }

    /** See {@link #PACKED}. */
    record Packed() implements Selection {
        @Override
        public String describe() {
            return "as a packed file";
        }
    }

    /** One state of a series. A negative index counts from the end. */
    record State(long index) implements Selection {
        @Override
        public String describe() {
            return "by state";
        }
    }

    /** The value at a JSON Pointer, as JSON and a line feed. */
    record Pointer(String pointer) implements Selection {
        @Override
        public String describe() {
            return "by path";
        }
    }

    /** The last lines of a log, as {@code tail -n} gives them. */
    record LastLines(long count) implements Selection {
        @Override
        public String describe() {
            return "by line";
        }
    }
}
