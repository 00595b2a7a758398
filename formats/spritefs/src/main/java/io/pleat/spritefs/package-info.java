/** SpriteFS: typed records, durable streams of them, and repositories of edited files on top. */
@NullMarked
package io.pleat.spritefs;

import org.jspecify.annotations.NullMarked;
