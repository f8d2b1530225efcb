package dev.wearline.migration;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Passes over one of Beam's serializers in the header of Flink's keyed state. Beam would load the
 * coder inside it, and the coders of format 1 are gone. Flink makes this class by its name, so it
 * is public.
 */
public final class SkippedSerializer implements TypeSerializerSnapshot<byte[]> {
  private static final String BEAMS =
      "org.apache.beam.runners.flink.translation.types.UnversionedTypeSerializerSnapshot";

  /** Returns the header with this class named wherever Beam's was. */
  static byte[] putInto(byte[] header) {
    return new String(header, ISO_8859_1)
        .replace(withLength(BEAMS), withLength(SkippedSerializer.class.getName()))
        .getBytes(ISO_8859_1);
  }

  /** A short name as {@link java.io.DataOutput#writeUTF} writes it. */
  private static String withLength(String name) {
    return "\0" + (char) name.length() + name;
  }

  @Override
  public int getCurrentVersion() {
    return 1;
  }

  @Override
  public void readSnapshot(int version, DataInputView in, ClassLoader loader) throws IOException {
    in.readFully(new byte[in.readInt()]);
  }

  @Override
  public void writeSnapshot(DataOutputView out) {
    throw new UnsupportedOperationException();
  }

  @Override
  public TypeSerializer<byte[]> restoreSerializer() {
    throw new UnsupportedOperationException();
  }
}
