/** The parcode format over gRPC. */
@NullMarked
package io.pleat.service.parcode;

import org.jspecify.annotations.NullMarked;
