package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.Cells;
import java.util.regex.Pattern;

/** Reads a column that names the mode of each failure. */
final class Modes {
  private static final Pattern NO_FAILURE =
      Pattern.compile(
          "(?i)0|-+|no|none|false|ok|normal|(right[ _-]?)?censored|suspended|suspension|running|operating"
              + "|working|survived|alive|in[ _]service|no[ _]failure|not[ _]failed|unfailed");

  private Modes() {}

  /** Empty if the cell is missing. */
  static String read(Cells cells, Field field, Missing missing) {
    String mode = field.repeatedName(cells);
    return Numbers.isMissing(mode) || missing.has(mode) ? "" : mode;
  }

  /** Whether the text names a mode, and is no word for a life that has not failed. */
  static boolean isMode(String text) {
    return !text.isEmpty() && !NO_FAILURE.matcher(text).matches();
  }
}
