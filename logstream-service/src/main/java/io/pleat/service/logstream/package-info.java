/** The logstream format over gRPC. */
@NullMarked
package io.pleat.service.logstream;

import org.jspecify.annotations.NullMarked;
