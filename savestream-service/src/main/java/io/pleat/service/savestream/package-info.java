/** The savestream format over gRPC. */
@NullMarked
package io.pleat.service.savestream;

import org.jspecify.annotations.NullMarked;
