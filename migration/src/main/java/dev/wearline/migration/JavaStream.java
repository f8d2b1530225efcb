package dev.wearline.migration;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectStreamConstants;
import java.io.StreamCorruptedException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads Java serialization by its grammar, from chapter 6 of its specification. {@code
 * ObjectInputStream} would need the classes that wrote the stream, and would run their code.
 *
 * <p>A value is a {@link JavaObject}, a string, a byte array or a {@code Long} for any primitive.
 * An enum constant is its name, and the raw bytes that a class's own writeObject added are dropped.
 */
final class JavaStream implements ObjectStreamConstants {
  private final DataInputStream in;
  private final List<@Nullable Object> handles = new ArrayList<>();

  /** A class as the stream describes it. */
  private static final class Shape {
    String name = "";
    int flags;
    final Map<String, Character> fields = new LinkedHashMap<>();
    @Nullable Shape parent;
  }

  JavaStream(InputStream stream) throws IOException {
    in = new DataInputStream(stream);
    if (in.readShort() != STREAM_MAGIC || in.readShort() != STREAM_VERSION) {
      throw new StreamCorruptedException(
          "it is not in Java's serialization; was another serializer set?");
    }
  }

  /** Reads one object, and no byte beyond it. */
  JavaObject readObject() throws IOException {
    return asObject(read(in.readByte()));
  }

  /** Reads objects until the stream ends. */
  List<JavaObject> readAll() throws IOException {
    List<JavaObject> all = new ArrayList<>();
    for (int tag = in.read(); tag >= 0; tag = in.read()) {
      if (tag == TC_RESET) {
        handles.clear();
      } else {
        all.add(asObject(read(tag)));
      }
    }
    return all;
  }

  private @Nullable Object read(int tag) throws IOException {
    return switch (tag) {
      case TC_NULL -> null;
      case TC_REFERENCE -> handles.get(in.readInt() - baseWireHandle);
      case TC_STRING -> remember(in.readUTF());
      case TC_LONGSTRING -> remember(new String(bytes(Math.toIntExact(in.readLong())), UTF_8));
      case TC_CLASSDESC -> readShape();
      case TC_PROXYCLASSDESC -> readProxyShape();
      case TC_CLASS -> remember(shape().name);
      case TC_ENUM -> readEnum();
      case TC_ARRAY -> readArray();
      case TC_OBJECT -> readInstance();
      default -> throw new StreamCorruptedException("it is damaged");
    };
  }

  private Shape readShape() throws IOException {
    Shape shape = remember(new Shape());
    shape.name = in.readUTF();
    in.skipNBytes(Long.BYTES);
    shape.flags = in.readByte();
    for (int left = in.readShort(); left > 0; left--) {
      char type = (char) in.readByte();
      shape.fields.put(in.readUTF(), type);
      if (type == 'L' || type == '[') {
        read(in.readByte());
      }
    }
    return withParent(shape);
  }

  private Shape readProxyShape() throws IOException {
    Shape shape = remember(new Shape());
    for (int left = in.readInt(); left > 0; left--) {
      shape.name = in.readUTF();
    }
    return withParent(shape);
  }

  private Shape withParent(Shape shape) throws IOException {
    readAdded(new ArrayList<>());
    shape.parent = (Shape) read(in.readByte());
    return shape;
  }

  private Shape shape() throws IOException {
    if (read(in.readByte()) instanceof Shape shape) {
      return shape;
    }
    throw new StreamCorruptedException("it is damaged");
  }

  private @Nullable Object readEnum() throws IOException {
    shape();
    int handle = handles.size();
    handles.add(null);
    handles.set(handle, read(in.readByte()));
    return handles.get(handle);
  }

  private Object readArray() throws IOException {
    String name = shape().name;
    int length = in.readInt();
    if (name.equals("[B")) {
      return remember(bytes(length));
    }
    JavaObject array = remember(new JavaObject(name));
    for (int i = 0; i < length; i++) {
      array.items.add(readValue(name.charAt(1)));
    }
    return array;
  }

  private JavaObject readInstance() throws IOException {
    Shape shape = shape();
    JavaObject object = remember(new JavaObject(shape.name));
    if ((shape.flags & SC_EXTERNALIZABLE) != 0) {
      readAdded(object.items);
    } else {
      readFields(shape, object);
    }
    return object;
  }

  private void readFields(Shape shape, JavaObject object) throws IOException {
    if (shape.parent != null) {
      readFields(shape.parent, object);
    }
    for (Map.Entry<String, Character> field : shape.fields.entrySet()) {
      object.fields.put(field.getKey(), readValue(field.getValue()));
    }
    if ((shape.flags & SC_WRITE_METHOD) != 0) {
      readAdded(object.items);
    }
  }

  private void readAdded(List<@Nullable Object> items) throws IOException {
    for (int tag = in.readByte(); tag != TC_ENDBLOCKDATA; tag = in.readByte()) {
      if (tag == TC_BLOCKDATA || tag == TC_BLOCKDATALONG) {
        in.skipNBytes(tag == TC_BLOCKDATA ? in.readUnsignedByte() : in.readInt());
      } else {
        items.add(read(tag));
      }
    }
  }

  /** The bits of a fraction are read as a whole number, since no caller needs one. */
  private @Nullable Object readValue(char type) throws IOException {
    return switch (type) {
      case 'B', 'Z' -> (long) in.readByte();
      case 'C', 'S' -> (long) in.readShort();
      case 'I', 'F' -> (long) in.readInt();
      case 'J', 'D' -> in.readLong();
      default -> read(in.readByte());
    };
  }

  private byte[] bytes(int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return bytes;
  }

  private <T> T remember(T value) {
    handles.add(value);
    return value;
  }

  private static JavaObject asObject(@Nullable Object value) throws IOException {
    if (value instanceof JavaObject object) {
      return object;
    }
    throw new StreamCorruptedException("it is damaged");
  }
}
