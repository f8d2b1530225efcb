package dev.wearline.transforms.life;

import dev.wearline.transforms.log.LogSettings;
import java.io.Serializable;

/**
 * How a job's lives follow from its log.
 *
 * @param byCounter whether an age is the rise of the readings' age, and not the hours since the
 *     life began
 * @param readingsNameCohorts whether the readings have a column for the cohort
 */
record LogRules(LifeSettings life, LogSettings log, boolean byCounter, boolean readingsNameCohorts)
    implements Serializable {}
