/** What each analysis of a fleet file says of each asset, for the table {@code assets}. */
@NullMarked
package dev.wearline.transforms.opinion;

import org.jspecify.annotations.NullMarked;
