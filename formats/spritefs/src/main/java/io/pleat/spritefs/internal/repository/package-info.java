/** A whole repository: its parts put together, and the folder that holds them. */
@NullMarked
package io.pleat.spritefs.internal.repository;

import org.jspecify.annotations.NullMarked;
