/** A fleet's maintenance log and asset register, on their way to the analyses' lanes. */
@NullMarked
package dev.wearline.transforms.log;

import org.jspecify.annotations.NullMarked;
