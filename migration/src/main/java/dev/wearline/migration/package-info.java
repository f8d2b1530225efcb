/**
 * Takes the state out of checkpoints that an engine cannot resume. Nothing else depends on this
 * package.
 */
@NullMarked
package dev.wearline.migration;

import org.jspecify.annotations.NullMarked;
