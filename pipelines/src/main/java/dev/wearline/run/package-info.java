/** Runs a job on an engine, from its start to its committed results. */
@NullMarked
package dev.wearline.run;

import org.jspecify.annotations.NullMarked;
