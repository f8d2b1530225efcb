package dev.wearline.transforms.reading;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Where the rows of long form that make one reading put their values. Measures stand in the order
 * of their names, so the order of the rows changes no result.
 */
final class TagLayout {
  private final List<String> tags;
  private final ReadingSchema ofParts;

  final ReadingSchema schema;

  /** For each row, the index of its measure; negative if it has none. */
  final int[] places;

  /** A tag stands here once for each row that repeats it. */
  final List<String> repeated;

  /** The tags are those of the rows, in their order. */
  TagLayout(List<String> tags, ReadingSchema ofParts) {
    this.tags = tags;
    this.ofParts = ofParts;
    List<String> names = new ArrayList<>();
    repeated = new ArrayList<>();
    for (String tag : tags.stream().filter(each -> !each.isEmpty()).sorted().toList()) {
      boolean isNew = names.isEmpty() || !names.get(names.size() - 1).equals(tag);
      (isNew ? names : repeated).add(tag);
    }
    schema = new ReadingSchema(names, ofParts.hasAges(), ofParts.hasSequences());
    places = tags.stream().mapToInt(tag -> Collections.binarySearch(names, tag)).toArray();
  }

  boolean fits(List<Reading> parts) {
    if (parts.size() != tags.size() || !ofParts.equals(parts.get(0).schema())) {
      return false;
    }
    for (int i = 0; i < parts.size(); i++) {
      if (!tags.get(i).equals(parts.get(i).tag())) {
        return false;
      }
    }
    return true;
  }
}
