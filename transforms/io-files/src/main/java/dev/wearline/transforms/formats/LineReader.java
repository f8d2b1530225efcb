package dev.wearline.transforms.formats;

import java.io.IOException;

/** A reader of records that each take one record of delimited text. */
abstract class LineReader implements TreeSource.Reader {
  final DelimitedReader reader;

  LineReader(DelimitedReader reader) {
    this.reader = reader;
  }

  @Override
  public long line() {
    return reader.line();
  }

  @Override
  public String raw() {
    return reader.raw();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
