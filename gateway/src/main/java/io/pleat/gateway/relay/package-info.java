/** Serves the RPCs, and carries each call's messages to its service and back. */
@NullMarked
package io.pleat.gateway.relay;

import org.jspecify.annotations.NullMarked;
