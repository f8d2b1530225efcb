package dev.wearline.transforms.job;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.beam.sdk.annotations.Internal;
import picocli.CommandLine.Mixin;

/** The options that say what a job reads, and how. In a fleet file they are the readings' keys. */
@Internal
public final class ReadingOptions {
  @Mixin public final InputOptions input = new InputOptions();
  @Mixin public final RoleOptions roles = new RoleOptions();
  @Mixin public final StreamOptions stream = new StreamOptions();

  /** Takes its own options from those of a spec, and passes over the others. */
  public static ReadingOptions of(Map<String, List<String>> values) {
    ReadingOptions options = new ReadingOptions();
    Map<String, List<String>> own = new TreeMap<>(values);
    own.keySet().retainAll(OptionValues.declaredBy(options).keySet());
    OptionValues.bind(own, options);
    return options;
  }
}
