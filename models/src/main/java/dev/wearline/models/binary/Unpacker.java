package dev.wearline.models.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Reads what a {@link Packer} wrote, in the same order. */
public final class Unpacker {
  private final byte[] bytes;
  private int position;

  public Unpacker(byte[] bytes) {
    this.bytes = bytes;
  }

  public boolean hasMore() {
    return position < bytes.length;
  }

  public byte getByte() {
    return bytes[position++];
  }

  public <T extends Enum<T>> T getEnum(T[] values) {
    return values[getByte()];
  }

  public boolean getBoolean() {
    return getByte() != 0;
  }

  public long getLong() {
    return unzigzag(getUnsigned());
  }

  public int getInt() {
    return Math.toIntExact(getLong());
  }

  public long getFixedLong() {
    long value = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      value = value << 8 | (getByte() & 0xFF);
    }
    return value;
  }

  public double getDouble() {
    long head = getUnsigned();
    if (head == Packer.RAW_DOUBLE) {
      return Double.longBitsToDouble(getFixedLong());
    }
    return head == Packer.MISSING_DOUBLE ? Double.NaN : (double) unzigzag(head >>> 1);
  }

  /** Reads as many doubles as the array holds. */
  public Unpacker fill(double[] values) {
    Arrays.setAll(values, i -> getDouble());
    return this;
  }

  public String getString() {
    int length = getInt();
    position += length;
    return new String(bytes, position - length, length, UTF_8);
  }

  public byte[] getBytes() {
    return getRaw(getInt());
  }

  public byte[] getRaw(int length) {
    Objects.checkFromIndexSize(position, length, bytes.length);
    position += length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }

  public <T> List<T> getAll(Function<Unpacker, T> unpackOne) {
    int count = getInt();
    List<T> values = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      values.add(unpackOne.apply(this));
    }
    return values;
  }

  public <T> Map<String, T> getNamed(Function<Unpacker, T> unpackOne) {
    int count = getInt();
    Map<String, T> values = new HashMap<>();
    for (int i = 0; i < count; i++) {
      values.put(getString(), unpackOne.apply(this));
    }
    return values;
  }

  /** Reads a format version and refuses any but the given one. */
  public Unpacker expectVersion(int version, String subject) {
    int found = getByte();
    if (found != version) {
      throw otherFormat(subject, found, version);
    }
    return this;
  }

  /** Reads a format version, and refuses one that is later than the given one. */
  public int getVersion(int latest, String subject) {
    int found = getByte();
    if (found < 1 || found > latest) {
      throw otherFormat(subject, found, latest);
    }
    return found;
  }

  private static IllegalStateException otherFormat(String subject, int found, int known) {
    return new IllegalStateException(
        subject + " is in format " + found + ", but this release reads format " + known);
  }

  private long getUnsigned() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = getByte();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  private static long unzigzag(long value) {
    return (value >>> 1) ^ -(value & 1);
  }
}
