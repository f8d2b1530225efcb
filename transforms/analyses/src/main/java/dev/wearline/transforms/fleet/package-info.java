/** One answer for each asset from all analyses of a fleet file, and their track record. */
@NullMarked
package dev.wearline.transforms.fleet;

import org.jspecify.annotations.NullMarked;
