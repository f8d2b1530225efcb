package dev.wearline.transforms.stats;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.statistics.Moments;
import dev.wearline.models.statistics.Quantiles;
import dev.wearline.transforms.reading.Reading;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What some of the assets did in a window. Summaries of different assets merge. */
final class WindowSummary {
  final Span span;
  final Map<String, Map<String, Moments>> measuresByGroup = new HashMap<>();
  final Map<String, Exposure> exposureByCohort = new HashMap<>();
  final List<Failure> failures = new ArrayList<>();
  final Map<String, Quantiles> agesByGroup = new HashMap<>();
  final Quantiles agesOfRunning;
  final Quantiles agesOfFailed;
  private final Quantiles.Method method;

  private final Map<String, Places> placesByGroup = new HashMap<>();

  /** A group's sums in the order of its latest reading's measures, which spares a look-up each. */
  private static final class Places {
    final List<String> names;
    final @Nullable Moments[] sums;

    Places(List<String> names) {
      this.names = names;
      sums = new Moments[names.size()];
    }
  }

  /** How much of a cohort was watched. */
  static final class Exposure {
    long assets;
    long assetDays;
  }

  /** A row that is marked failed. */
  record Failure(String group, String cohort, String asset, double age, long position) {
    void pack(Packer out) {
      out.putString(group).putString(cohort).putString(asset).putDouble(age).putLong(position);
    }

    static Failure unpack(Unpacker in) {
      return new Failure(
          in.getString(), in.getString(), in.getString(), in.getDouble(), in.getLong());
    }
  }

  WindowSummary(Span span, Quantiles.Method method) {
    this.span = span;
    this.method = method;
    agesOfRunning = Quantiles.create(method);
    agesOfFailed = Quantiles.create(method);
  }

  static Codec<WindowSummary> codec(Quantiles.Method method) {
    return Codec.of(WindowSummary::pack, in -> unpack(method, in));
  }

  void addMeasures(Reading reading) {
    List<String> names = reading.schema().measures();
    Places known = placesByGroup.get(reading.group());
    if (known == null || !known.names.equals(names)) {
      known = new Places(names);
      placesByGroup.put(reading.group(), known);
    }
    @Nullable Moments[] sums = known.sums;
    for (int i = 0; i < sums.length; i++) {
      double value = reading.measure(i);
      if (!Double.isNaN(value)) {
        Moments sum = sums[i];
        if (sum == null) {
          sum = moments(reading.group(), names.get(i));
          sums[i] = sum;
        }
        sum.add(value);
      }
    }
  }

  /** Adds the asset if its age was seen in the window. */
  void addAge(AssetTrack asset) {
    if (asset.ageTime >= span.start()) {
      ages(asset.group).add(asset.age);
      (asset.failed ? agesOfFailed : agesOfRunning).add(asset.age);
    }
  }

  Exposure exposure(String cohort) {
    return exposureByCohort.computeIfAbsent(cohort, unused -> new Exposure());
  }

  void merge(WindowSummary other) {
    other.measuresByGroup.forEach(
        (group, measures) -> measures.forEach((name, part) -> moments(group, name).merge(part)));
    other.exposureByCohort.forEach(
        (cohort, part) -> addExposure(cohort, part.assets, part.assetDays));
    failures.addAll(other.failures);
    other.agesByGroup.forEach((group, part) -> ages(group).merge(part));
    agesOfRunning.merge(other.agesOfRunning);
    agesOfFailed.merge(other.agesOfFailed);
  }

  void pack(Packer out) {
    span.pack(out);
    out.putNamed(measuresByGroup, (measures, to) -> to.putNamed(measures, Moments::pack));
    out.putNamed(exposureByCohort, (part, to) -> to.putLong(part.assets).putLong(part.assetDays));
    out.putAll(failures, Failure::pack).putNamed(agesByGroup, Quantiles::pack);
    agesOfRunning.pack(out);
    agesOfFailed.pack(out);
  }

  static WindowSummary unpack(Quantiles.Method method, Unpacker in) {
    WindowSummary summary = new WindowSummary(Span.unpack(in), method);
    summary.measuresByGroup.putAll(in.getNamed(from -> from.getNamed(Moments::unpack)));
    for (int left = in.getInt(); left > 0; left--) {
      summary.addExposure(in.getString(), in.getLong(), in.getLong());
    }
    summary.failures.addAll(in.getAll(Failure::unpack));
    summary.agesByGroup.putAll(in.getNamed(from -> Quantiles.unpack(method, from)));
    summary.agesOfRunning.merge(Quantiles.unpack(method, in));
    summary.agesOfFailed.merge(Quantiles.unpack(method, in));
    return summary;
  }

  private void addExposure(String cohort, long assets, long assetDays) {
    Exposure exposure = exposure(cohort);
    exposure.assets += assets;
    exposure.assetDays += assetDays;
  }

  private Moments moments(String group, String measure) {
    return measuresByGroup
        .computeIfAbsent(group, unused -> new HashMap<>())
        .computeIfAbsent(measure, unused -> new Moments());
  }

  private Quantiles ages(String group) {
    return agesByGroup.computeIfAbsent(group, unused -> Quantiles.create(method));
  }
}
