/**
 * Life distributions, their fits to censored lives with late entry, and the estimates that need no
 * model. Start at {@link dev.wearline.models.life.LifeFitter}.
 */
@NullMarked
package dev.wearline.models.life;

import org.jspecify.annotations.NullMarked;
