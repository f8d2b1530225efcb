package dev.wearline.transforms.decode;

import org.apache.beam.sdk.annotations.Internal;

/**
 * How the dates of a life table become ages.
 *
 * @param asOf the time at which lives without an end are still running; {@link DateColumn#NONE} for
 *     the latest date in the table
 * @param unit the microseconds in one unit of age
 */
@Internal
public record LifeDates(long asOf, double unit) {}
