package dev.wearline.transforms.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.LongTexts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Micros;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** Sends rows with COPY, in its binary format, which keeps every digit and needs no escapes. */
final class CopyRows {
  /** Stands for NUL, which no text in PostgreSQL can hold. */
  static final char REPLACEMENT = 0xFFFD;

  private static final byte[] HEADER =
      HexFormat.of().parseHex("5047434f50590aff0d0a00" + "0".repeat(16));
  private static final long MICROS_FROM_1970_TO_2000 = 946_684_800_000_000L;
  private static final int CHUNK_BYTES = 1 << 16;

  /** An entry of an index may have about 2,700 bytes. */
  private static final int LONGEST_KEY_BYTES = 2400;

  private final CopyIn copy;
  private ByteBuffer chunk = ByteBuffer.allocate(2 * CHUNK_BYTES).put(HEADER);
  private @Nullable SQLException failure;

  private CopyRows(CopyIn copy) {
    this.copy = copy;
  }

  /** Returns the number of rows. */
  static long into(Sql sql, String name, Table table, KeptRows.Source rows)
      throws SQLException, IOException {
    CopyRows own =
        new CopyRows(
            sql.connection
                .unwrap(PGConnection.class)
                .getCopyAPI()
                .copyIn(
                    "COPY "
                        + name
                        + " ("
                        + Sql.quoted(table.columnNames())
                        + ") FROM STDIN (FORMAT binary)"));
    rows.read(table, own::add);
    if (own.failure != null) {
      throw own.failure;
    }
    own.room(Short.BYTES).putShort((short) -1);
    own.send();
    return own.copy.endCopy();
  }

  private boolean add(Row whole) {
    Row row = hasLongKey(whole) ? LongTexts.cut(whole) : whole;
    int width = row.table().columns().size();
    room(Short.BYTES).putShort((short) width);
    for (int i = 0; i < width; i++) {
      put(row.get(i));
    }
    try {
      if (chunk.position() >= CHUNK_BYTES) {
        send();
      }
    } catch (SQLException e) {
      failure = e;
    }
    return failure == null;
  }

  private static boolean hasLongKey(Row row) {
    List<Column> columns = row.table().columns();
    int bytes = 0;
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).inKey() && row.get(i) instanceof String text) {
        bytes += text.length() < 100 ? 3 * text.length() : text.getBytes(UTF_8).length;
      }
    }
    return bytes > LONGEST_KEY_BYTES;
  }

  private void put(@Nullable Object cell) {
    room(Integer.BYTES + Long.BYTES);
    if (cell instanceof Double number) {
      chunk.putInt(Double.BYTES).putDouble(number);
    } else if (cell instanceof Long whole) {
      chunk.putInt(Long.BYTES).putLong(whole);
    } else if (cell instanceof Instant time) {
      chunk.putInt(Long.BYTES).putLong(Micros.since1970(time) - MICROS_FROM_1970_TO_2000);
    } else if (cell instanceof Boolean flag) {
      chunk.putInt(1).put((byte) (flag ? 1 : 0));
    } else if (cell instanceof String text && !text.isEmpty()) {
      byte[] bytes = text.replace((char) 0, REPLACEMENT).getBytes(UTF_8);
      room(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
    } else {
      chunk.putInt(-1);
    }
  }

  private ByteBuffer room(int bytes) {
    if (chunk.remaining() < bytes) {
      chunk = ByteBuffer.allocate(chunk.capacity() + bytes + CHUNK_BYTES).put(chunk.flip());
    }
    return chunk;
  }

  private void send() throws SQLException {
    copy.writeToCopy(chunk.array(), 0, chunk.position());
    chunk.clear();
  }
}
