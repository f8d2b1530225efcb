package dev.wearline.models.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * Appends values to a growing byte array; {@link Unpacker} reads them back.
 *
 * <p>Telemetry is mostly small whole numbers and gaps, so those take a byte or a few.
 */
public final class Packer {
  static final int RAW_DOUBLE = 1;
  static final int MISSING_DOUBLE = 3;
  private static final long LARGEST_SHORT_FORM = 1L << 48;

  private byte[] bytes = new byte[64];
  private int size;

  public Packer putByte(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
    return this;
  }

  public Packer putBoolean(boolean value) {
    return putByte(value ? 1 : 0);
  }

  /** Writes the constant's place, so a saved enum may gain constants only at its end. */
  @SuppressWarnings("EnumOrdinal")
  public Packer putEnum(Enum<?> value) {
    return putByte(value.ordinal());
  }

  /** Writes a zigzag varint. */
  public Packer putLong(long value) {
    return putUnsigned(zigzag(value));
  }

  /** Writes eight bytes, the most significant first. */
  public Packer putFixedLong(long value) {
    reserve(Long.BYTES);
    for (int shift = 56; shift >= 0; shift -= 8) {
      bytes[size++] = (byte) (value >>> shift);
    }
    return this;
  }

  public Packer putDouble(double value) {
    long whole = (long) value;
    boolean isWhole = Double.compare((double) whole, value) == 0;
    if (isWhole && whole > -LARGEST_SHORT_FORM && whole < LARGEST_SHORT_FORM) {
      return putUnsigned(zigzag(whole) << 1);
    }
    if (Double.isNaN(value)) {
      return putByte(MISSING_DOUBLE);
    }
    return putByte(RAW_DOUBLE).putFixedLong(Double.doubleToRawLongBits(value));
  }

  /** Writes the values without their number. */
  public Packer putDoubles(double[] values) {
    for (double value : values) {
      putDouble(value);
    }
    return this;
  }

  public Packer putString(String value) {
    return putBytes(value.getBytes(UTF_8));
  }

  public Packer putBytes(byte[] value) {
    return putLong(value.length).putRaw(value);
  }

  /** Writes the bytes without their length. */
  public Packer putRaw(byte[] value) {
    return putRaw(value, value.length);
  }

  /** Writes so many of the first bytes. */
  public Packer putRaw(byte[] value, int length) {
    reserve(length);
    System.arraycopy(value, 0, bytes, size, length);
    size += length;
    return this;
  }

  public <T> Packer putAll(Collection<T> values, BiConsumer<T, Packer> packOne) {
    putLong(values.size());
    values.forEach(value -> packOne.accept(value, this));
    return this;
  }

  /** Writes the entries in the order of their names, so that equal maps give equal bytes. */
  public <T> Packer putNamed(Map<String, T> values, BiConsumer<T, Packer> packOne) {
    putLong(values.size());
    new TreeMap<>(values).forEach((name, value) -> packOne.accept(value, putString(name)));
    return this;
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  private Packer putUnsigned(long value) {
    reserve(10);
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      bytes[size++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    bytes[size++] = (byte) rest;
    return this;
  }

  private static long zigzag(long value) {
    return (value << 1) ^ (value >> 63);
  }

  /** Makes room for so many more bytes at once, which spares copying as they come. */
  public void reserve(int more) {
    if (more > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(size, more), bytes.length * 2));
    }
  }
}
