package dev.wearline.transforms.formats;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.parquet.CorruptDeltaByteArrays;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.values.RequiresPreviousReader;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a column that has at most one value a row, a batch of rows at a time. Plain numbers and
 * dictionaries are read into arrays here, and the other encodings by the library.
 */
final class ParquetLeaf {
  static final int BATCH = 256;

  final PrimitiveType type;

  /** Each row's whole number or truth, or the bits of its float or double. */
  final long[] bits = new long[BATCH];

  private final ColumnDescriptor column;
  private final ParquetPages pages;
  private final @Nullable String writer;
  private final boolean isBinary;
  private final int[] levels = new int[BATCH];
  private final int[] ids = new int[BATCH];
  private final Binary[] binaries = new Binary[BATCH];
  private long[] dictionaryBits = {};
  private Binary[] dictionaryBinaries = {};

  private int leftInPage;
  private @Nullable Levels pageLevels;
  private @Nullable RunLengths pageIds;
  private @Nullable ByteBuffer pageNumbers;
  private @Nullable ValuesReader pageValues;

  private interface Levels {
    void read(int[] levels, int count);
  }

  /** The writer is the program that the file's footer names. */
  ParquetLeaf(ColumnDescriptor column, ParquetPages pages, @Nullable String writer) {
    this.column = column;
    this.pages = pages;
    this.writer = writer;
    type = column.getPrimitiveType();
    isBinary = type.getPrimitiveTypeName().javaType == Binary.class;
  }

  /** Decodes the next rows, and returns how many they are. */
  int nextBatch() throws IOException {
    while (leftInPage <= 0) {
      start(pages.next());
    }
    int rows = Math.min(BATCH, leftInPage);
    leftInPage -= rows;
    if (pageLevels != null) {
      pageLevels.read(levels, rows);
    }
    int values = 0;
    for (int row = 0; row < rows; row++) {
      values += isFilled(row) ? 1 : 0;
    }
    if (pageIds != null) {
      lookUp(pageIds, values);
    } else {
      read(values, bits, binaries);
    }
    for (int row = rows - 1; row >= values && values > 0; row--) {
      if (isFilled(row)) {
        values--;
        bits[row] = bits[values];
        ids[row] = ids[values];
        binaries[row] = binaries[values];
      }
    }
    return rows;
  }

  boolean isFilled(int row) {
    return levels[row] == column.getMaxDefinitionLevel();
  }

  /** The place of a filled row's value in the dictionary, or -1. */
  int idOf(int row) {
    return pageIds == null ? -1 : ids[row];
  }

  int dictionarySize() {
    return dictionaryBits.length;
  }

  Object stored(int row) {
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> bits[row] != 0;
      case DOUBLE -> Double.longBitsToDouble(bits[row]);
      case FLOAT -> Float.intBitsToFloat((int) bits[row]);
      case INT32 -> (int) bits[row];
      case INT64 -> bits[row];
      case INT96, BINARY, FIXED_LEN_BYTE_ARRAY -> binaries[row];
    };
  }

  private void lookUp(RunLengths in, int count) {
    in.read(ids, count);
    for (int i = 0; i < count; i++) {
      bits[i] = dictionaryBits[ids[i]];
    }
    for (int i = 0; isBinary && i < count; i++) {
      binaries[i] = dictionaryBinaries[ids[i]];
    }
  }

  private void read(int count, long[] numbers, Binary[] others) {
    ByteBuffer plain = pageNumbers;
    if (plain != null && bytesOfANumber() == Long.BYTES) {
      plain.asLongBuffer().get(numbers, 0, count);
      plain.position(plain.position() + count * Long.BYTES);
    } else if (plain != null) {
      for (int i = 0; i < count; i++) {
        numbers[i] = plain.getInt();
      }
    } else {
      for (int i = 0; i < count; i++) {
        ValuesReader in = requireNonNull(pageValues);
        switch (type.getPrimitiveTypeName()) {
          case BOOLEAN -> numbers[i] = in.readBoolean() ? 1 : 0;
          case DOUBLE -> numbers[i] = Double.doubleToRawLongBits(in.readDouble());
          case FLOAT -> numbers[i] = Float.floatToRawIntBits(in.readFloat());
          case INT32 -> numbers[i] = in.readInteger();
          case INT64 -> numbers[i] = in.readLong();
          case INT96, BINARY, FIXED_LEN_BYTE_ARRAY -> others[i] = in.readBytes();
        }
      }
    }
  }

  /** 0 for a type that is no number. */
  private int bytesOfANumber() {
    PrimitiveTypeName name = type.getPrimitiveTypeName();
    if (isBinary || name == PrimitiveTypeName.BOOLEAN) {
      return 0;
    }
    return name == PrimitiveTypeName.INT64 || name == PrimitiveTypeName.DOUBLE ? 8 : 4;
  }

  private void start(ParquetPages.Page page) throws IOException {
    PageHeader header = page.header;
    int width = BytesUtils.getWidthFromMaxInt(column.getMaxDefinitionLevel());
    if (header.isSetDictionary_page_header()) {
      int size = header.getDictionary_page_header().getNum_values();
      if (size > 8L * page.bytes.length) {
        throw new IOException("a dictionary has more values than its page can hold");
      }
      startValues(Encoding.PLAIN, page.bytes, 0, size);
      dictionaryBits = new long[size];
      dictionaryBinaries = new Binary[isBinary ? size : 0];
      read(size, dictionaryBits, dictionaryBinaries);
    } else if (header.isSetData_page_header_v2()) {
      DataPageHeaderV2 own = header.getData_page_header_v2();
      leftInPage = own.getNum_values();
      int start = own.getRepetition_levels_byte_length();
      pageLevels = width == 0 ? null : new RunLengths(page.bytes, start, width)::read;
      start += own.getDefinition_levels_byte_length();
      startValues(Encoding.valueOf(own.getEncoding().name()), page.bytes, start, leftInPage);
    } else if (header.isSetData_page_header()) {
      DataPageHeader own = header.getData_page_header();
      leftInPage = own.getNum_values();
      Encoding ofLevels = Encoding.valueOf(own.getDefinition_level_encoding().name());
      int start = width == 0 ? 0 : startLevels(ofLevels, page.bytes, width);
      startValues(Encoding.valueOf(own.getEncoding().name()), page.bytes, start, leftInPage);
    }
  }

  /** Returns where the values start. */
  private int startLevels(Encoding encoding, byte[] bytes, int width) throws IOException {
    if (encoding == Encoding.RLE) {
      pageLevels = new RunLengths(bytes, Integer.BYTES, width)::read;
      return Integer.BYTES + BytesUtils.readIntLittleEndian(bytes, 0);
    }
    ValuesReader reader = encoding.getValuesReader(column, ValuesType.DEFINITION_LEVEL);
    ByteBufferInputStream in = ByteBufferInputStream.wrap(ByteBuffer.wrap(bytes));
    reader.initFromPage(leftInPage, in);
    pageLevels =
        (into, count) -> {
          Arrays.setAll(into, row -> row < count ? reader.readInteger() : 0);
        };
    return (int) in.position();
  }

  private void startValues(Encoding encoding, byte[] bytes, int start, int count)
      throws IOException {
    ByteBuffer rest = ByteBuffer.wrap(bytes, start, bytes.length - start).slice();
    ValuesReader previous = pageValues;
    pageIds = null;
    pageNumbers = null;
    if (encoding.usesDictionary()) {
      // A page of missing values may lack even the width.
      pageIds = new RunLengths(bytes, start + 1, rest.hasRemaining() ? bytes[start] : 0);
    } else if (encoding == Encoding.PLAIN && bytesOfANumber() > 0) {
      pageNumbers = rest.order(ByteOrder.LITTLE_ENDIAN);
    } else {
      ValuesReader reader = encoding.getValuesReader(column, ValuesType.VALUES);
      reader.initFromPage(count, ByteBufferInputStream.wrap(rest));
      // Old writers carried a prefix over from one page to the next.
      if (reader instanceof RequiresPreviousReader next
          && previous instanceof RequiresPreviousReader
          && CorruptDeltaByteArrays.requiresSequentialReads(writer, encoding)) {
        next.setPreviousReader(previous);
      }
      pageValues = reader;
    }
  }
}
