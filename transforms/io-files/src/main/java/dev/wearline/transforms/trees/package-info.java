/** Nested records in JSON, Avro and line protocol, and how they become rows. */
@NullMarked
package dev.wearline.transforms.trees;

import org.jspecify.annotations.NullMarked;
