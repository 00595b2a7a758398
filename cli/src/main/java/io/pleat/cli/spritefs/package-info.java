/** The SpriteFS commands. */
@NullMarked
package io.pleat.cli.spritefs;

import org.jspecify.annotations.NullMarked;
