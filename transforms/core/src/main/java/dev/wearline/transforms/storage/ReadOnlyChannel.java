package dev.wearline.transforms.storage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A channel that refuses to write. */
interface ReadOnlyChannel extends SeekableByteChannel {
  /** Reads once from the stream, and returns the number of bytes, or -1 at its end. */
  static int readInto(ByteBuffer into, InputStream in) throws IOException {
    if (into.hasArray()) {
      int count = in.read(into.array(), into.arrayOffset() + into.position(), into.remaining());
      into.position(into.position() + Math.max(0, count));
      return count;
    }
    byte[] bytes = new byte[into.remaining()];
    int count = in.read(bytes);
    into.put(bytes, 0, Math.max(0, count));
    return count;
  }

  @Override
  default int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  default SeekableByteChannel truncate(long length) {
    throw new NonWritableChannelException();
  }

  @Override
  default boolean isOpen() {
    return true;
  }
}
