/** Calls to a gateway. */
@NullMarked
package io.pleat.cli.remote;

import org.jspecify.annotations.NullMarked;
