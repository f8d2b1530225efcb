package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.trees.Trees;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** What Parquet's stored values mean. */
final class ParquetValues {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private ParquetValues() {}

  static String text(@Nullable Object value) {
    if (value instanceof Double number && number == Math.rint(number) && Math.abs(number) < 1e18) {
      return Long.toString(number.longValue());
    }
    return value == null ? "" : Blanks.strip(value.toString());
  }

  static Object meant(Object stored, PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN, DOUBLE -> stored;
      case FLOAT -> ParquetNumbers.ofFloat((Float) stored);
      case INT32 ->
          whole(
              isUnsigned(meaning) ? Integer.toUnsignedLong((Integer) stored) : (Integer) stored,
              meaning);
      case INT64 -> meaning == null ? stored : whole((Long) stored, meaning);
      case INT96 -> {
        ByteBuffer bytes = ((Binary) stored).toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long nanos = bytes.getLong();
        yield Instant.ofEpochSecond((bytes.getInt() - JULIAN_DAY_OF_1970) * 86_400, nanos);
      }
      case BINARY, FIXED_LEN_BYTE_ARRAY -> bytes((Binary) stored, meaning);
    };
  }

  /** A sign, five bits of exponent and ten of fraction, as IEEE 754 has them. */
  private static double ofHalf(short bits) {
    int exponent = bits >> 10 & 0x1F;
    int fraction = bits & 0x3FF;
    double special = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    double size =
        exponent == 0x1F
            ? special
            : Math.scalb(
                (double) (exponent == 0 ? fraction : 0x400 | fraction), Math.max(1, exponent) - 25);
    return bits < 0 ? -size : size;
  }

  private static Object whole(long value, @Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation timestamp) {
      Instant time = Instant.EPOCH.plus(value, ChronoUnit.valueOf(timestamp.getUnit().name()));
      return timestamp.isAdjustedToUTC() ? time : LocalDateTime.ofInstant(time, ZoneOffset.UTC);
    }
    if (meaning instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
      return LocalTime.MIDNIGHT.plus(value, ChronoUnit.valueOf(time.getUnit().name()));
    }
    if (meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(value);
    }
    if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return BigDecimal.valueOf(value, decimal.getScale()).stripTrailingZeros().toPlainString();
    }
    return value < 0 && isUnsigned(meaning) ? Long.toUnsignedString(value) : (Object) value;
  }

  private static Object bytes(Binary value, @Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return new BigDecimal(new BigInteger(value.getBytes()), decimal.getScale())
          .stripTrailingZeros()
          .toPlainString();
    }
    if (meaning instanceof LogicalTypeAnnotation.UUIDLogicalTypeAnnotation) {
      ByteBuffer halves = ByteBuffer.wrap(value.getBytes());
      return new UUID(halves.getLong(), halves.getLong());
    }
    if (meaning instanceof LogicalTypeAnnotation.Float16LogicalTypeAnnotation) {
      return ofHalf(value.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN).getShort());
    }
    return meaning == null ? Trees.ofBytes(value.getBytes()) : value.toStringUsingUTF8();
  }

  private static boolean isUnsigned(@Nullable LogicalTypeAnnotation meaning) {
    return meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation whole
        && !whole.isSigned();
  }
}
