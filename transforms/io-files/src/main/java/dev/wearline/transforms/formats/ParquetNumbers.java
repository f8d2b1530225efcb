package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.PlainNumbers;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Turns Parquet's stored numbers into doubles, many at a time. */
final class ParquetNumbers {
  private static final int MOST_DECIMALS = 15;
  private static final int FRACTION_OF_A_FLOAT = (1 << 23) - 1;

  private ParquetNumbers() {}

  /** A number that it cannot give exactly becomes NaN. */
  interface Decoder {
    void decode(long[] bits, double[] numbers, int count);
  }

  /** Null for a type whose values must be read one by one. */
  static @Nullable Decoder decoderOf(PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    return switch (type.getPrimitiveTypeName()) {
      case DOUBLE -> ParquetNumbers::ofDoubles;
      case FLOAT -> ParquetNumbers::ofFloats;
      case INT32, INT64 -> {
        if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
          yield decimal.getScale() > MOST_DECIMALS ? null : ofDigits(decimal.getScale());
        }
        yield meaning == null
                || (meaning instanceof IntLogicalTypeAnnotation whole && whole.isSigned())
            ? ofDigits(0)
            : null;
      }
      default -> null;
    };
  }

  /**
   * The value of the float's text, so that 31.1 stays 31.1 and does not become 31.100000381. That
   * text has the fewest digits that give the float back, which arithmetic finds for usual sizes.
   */
  static double ofFloat(float stored) {
    double size = Math.abs(stored);
    if (size >= 1e-5
        && size < 1e7
        && (Float.floatToRawIntBits(stored) & FRACTION_OF_A_FLOAT) != 0) {
      // A guess from the binary exponent, which gives five or six digits.
      int decimals = Math.max(0, 4 - ((Math.getExponent(size) * 1233) >> 12));
      for (; decimals <= MOST_DECIMALS; decimals++) {
        double parts = PlainNumbers.powerOfTen(decimals);
        double rounded = Math.rint(size * parts) / parts;
        if ((float) rounded == (float) size) {
          return Math.copySign(rounded, stored);
        }
      }
    }
    return size == 0 ? stored : Double.parseDouble(Float.toString(stored));
  }

  private static void ofDoubles(long[] bits, double[] numbers, int count) {
    for (int i = 0; i < count; i++) {
      numbers[i] = Double.longBitsToDouble(bits[i]);
    }
  }

  private static void ofFloats(long[] bits, double[] numbers, int count) {
    for (int i = 0; i < count; i++) {
      numbers[i] = ofFloat(Float.intBitsToFloat((int) bits[i]));
    }
  }

  private static Decoder ofDigits(int decimals) {
    double parts = PlainNumbers.powerOfTen(decimals);
    return (bits, numbers, count) -> {
      for (int i = 0; i < count; i++) {
        double digits = (double) bits[i];
        numbers[i] = Math.abs(digits) < PlainNumbers.LIMIT ? digits / parts : Double.NaN;
      }
    };
  }
}
