/** The spritefs format over gRPC. */
@NullMarked
package io.pleat.service.spritefs;

import org.jspecify.annotations.NullMarked;
