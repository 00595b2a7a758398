/** The zstd envelope, and reading through the compressors that people keep their files in. */
@NullMarked
package io.pleat.core.internal.compression;

import org.jspecify.annotations.NullMarked;
