/** Decides which service gets a call, and which grant the call needs. */
@NullMarked
package io.pleat.gateway.route;

import org.jspecify.annotations.NullMarked;
