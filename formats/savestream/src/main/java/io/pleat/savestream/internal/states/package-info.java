/** Takes a state apart into blocks, and puts it together again. */
@NullMarked
package io.pleat.savestream.internal.states;

import org.jspecify.annotations.NullMarked;
