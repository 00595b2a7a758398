/** How a log is laid out in a store's rows and segments, and how those are written, sealed and read. */
@NullMarked
package io.pleat.logstream.internal.stored;

import org.jspecify.annotations.NullMarked;
