package dev.wearline.transforms.decode;

import dev.wearline.models.life.Covariate;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What a life table holds beside the roles' columns.
 *
 * @param isOfRepairs whether its rows are each asset's repairs and the end of its watch
 */
@Internal
public record LifeShape(List<Covariate> covariates, boolean isOfRepairs) {
  public static final LifeShape PLAIN = new LifeShape(List.of(), false);
}
