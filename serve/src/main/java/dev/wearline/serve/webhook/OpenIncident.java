package dev.wearline.serve.webhook;

import dev.wearline.transforms.table.Row;
import java.time.Instant;

/**
 * An incident that the service has been told of, and that is not yet resolved there.
 *
 * @param alert the newest one that was posted
 * @param opened when the first was posted
 */
record OpenIncident(Row alert, Instant opened) {}
