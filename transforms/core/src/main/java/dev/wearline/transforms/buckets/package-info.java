/**
 * Keeps large state in small buckets beside an engine's checkpoints, and writes only the new ones.
 */
@NullMarked
package dev.wearline.transforms.buckets;

import org.jspecify.annotations.NullMarked;
