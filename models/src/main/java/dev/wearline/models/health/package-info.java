/** Learns how an asset's measures behave together, and tells when they no longer do. */
@NullMarked
package dev.wearline.models.health;

import org.jspecify.annotations.NullMarked;
