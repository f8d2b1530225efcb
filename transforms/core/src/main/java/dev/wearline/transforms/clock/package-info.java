/** Decides, from the rows of a topic's partitions, up to which time the input is complete. */
@NullMarked
package dev.wearline.transforms.clock;

import org.jspecify.annotations.NullMarked;
