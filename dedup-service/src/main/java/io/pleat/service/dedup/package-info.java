/** The dedup format over gRPC. */
@NullMarked
package io.pleat.service.dedup;

import org.jspecify.annotations.NullMarked;
