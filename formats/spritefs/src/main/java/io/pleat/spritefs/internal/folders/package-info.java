/** Recording a folder on disk as a tree, and checking a tree out. */
@NullMarked
package io.pleat.spritefs.internal.folders;

import org.jspecify.annotations.NullMarked;
