/** Turns readings and a log into what models learn from, within a bounded memory. */
package dev.wearline.transforms.train;
