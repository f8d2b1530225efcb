package dev.wearline.transforms.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HexFormat;
import org.apache.beam.sdk.annotations.Internal;

/** The table of alerts, which all analyses share. */
public final class Alerts {
  public static final Table TABLE =
      Table.of(
          "alerts",
          Column.text("id"),
          Column.time("ts").key(),
          Column.text("asset").key(),
          Column.text("kind").key(),
          Column.number("score"),
          Column.text("message"),
          Column.integer("position").key());

  private static final MathContext READABLE = new MathContext(6);

  private Alerts() {}

  /** An alert whose id follows from its key alone, so that every rerun gives the same one. */
  @Internal
  public static Row row(
      Instant time, String asset, long position, String kind, double score, String message) {
    byte[] key = Row.of(TABLE, null, time, asset, kind, null, null, position).sortKey();
    try {
      String id = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(key), 0, 8);
      // The letter keeps an id made of digits from being read as a number.
      return Row.of(TABLE, "a" + id, time, asset, kind, score, message, position);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  /** False if its reading has no time of its own, and so was dated from the start of 1970. */
  @Internal
  public static boolean isDated(Row alert) {
    return alert.get("ts") instanceof Instant time
        && time.atOffset(ZoneOffset.UTC).getYear() != 1970;
  }

  /** A finite number, rounded for a message. */
  @Internal
  public static String readable(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(READABLE).stripTrailingZeros();
    return Math.abs(rounded.scale()) < 12 ? rounded.toPlainString() : rounded.toString();
  }
}
