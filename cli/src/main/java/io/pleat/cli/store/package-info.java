/** A store as the commands see it, where it is, and the one that runs in this process. */
@NullMarked
package io.pleat.cli.store;

import org.jspecify.annotations.NullMarked;
