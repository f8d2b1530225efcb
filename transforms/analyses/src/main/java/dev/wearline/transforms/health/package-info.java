/** Scores each reading against what is normal for all measures of its asset together. */
@NullMarked
package dev.wearline.transforms.health;

import org.jspecify.annotations.NullMarked;
