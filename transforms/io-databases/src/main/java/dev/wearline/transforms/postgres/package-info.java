/** PostgreSQL as an output and an input. */
@NullMarked
package dev.wearline.transforms.postgres;

import org.jspecify.annotations.NullMarked;
