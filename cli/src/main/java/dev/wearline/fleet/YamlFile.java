package dev.wearline.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.storage.Passwords;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.UnicodeReader;

/**
 * A YAML file as nodes that know their lines. Values stay the text that was written, so that a
 * column called {@code 007} or {@code no} keeps its name.
 */
final class YamlFile {
  private static final int LARGEST_FILE = 1 << 20;
  private static final Pattern VARIABLE = Pattern.compile("\\$(\\$?)\\{([^}]*)}");

  private final String name;
  private final Map<String, String> environment;

  /** A key of a mapping, with its value. */
  record Key(String name, int line, Node value) {}

  YamlFile(String name, Map<String, String> environment) {
    this.name = name;
    this.environment = environment;
  }

  Node root() {
    Location file = Location.of(name);
    if (file.isFolder()) {
      throw new InputException(
          name + " is a folder; name a fleet file, or draft one with wearline init");
    }
    byte[] content;
    try (InputStream in = file.open(0)) {
      content = in.readNBytes(LARGEST_FILE + 1);
    } catch (IOException e) {
      throw new InputException(name, e);
    }
    if (content.length > LARGEST_FILE) {
      throw new InputException(name + " is larger than 1 MiB, so it is no fleet file");
    }
    try {
      Node root = new Yaml().compose(new UnicodeReader(new ByteArrayInputStream(content)));
      if (root == null) {
        throw refusal(1, "the file is empty; draft one with wearline init");
      }
      return root;
    } catch (MarkedYAMLException e) {
      String context =
          e.getContextMark() == null || e.getContext() == null
              ? ""
              : ", "
                  + e.getContext()
                  + " that starts on line "
                  + (e.getContextMark().getLine() + 1);
      throw refusal(
          e.getProblemMark().getLine() + 1, "this is not valid YAML: " + e.getProblem() + context);
    } catch (YAMLException e) {
      boolean isEncoding =
          e.getCause() instanceof CharacterCodingException || e instanceof ReaderException;
      throw refusal(
          isEncoding ? firstOddLine(content) : 1,
          isEncoding
              ? "this is not plain text in UTF-8; save the file in that encoding"
              : "this is not valid YAML: " + e.getMessage());
    }
  }

  /** The keys of a mapping in their order. A key with nothing after it has an empty one. */
  Map<String, Key> keysOf(Node node, String what) {
    Map<String, Key> keys = new LinkedHashMap<>();
    if (node instanceof MappingNode mapping) {
      for (NodeTuple tuple : mapping.getValue()) {
        int line = lineOf(tuple.getKeyNode());
        if (!(tuple.getKeyNode() instanceof ScalarNode key)) {
          throw refusal(line, "a key of " + what + " must be a name");
        }
        Key earlier = keys.put(key.getValue(), new Key(key.getValue(), line, tuple.getValueNode()));
        if (earlier != null) {
          throw refusal(
              line, key.getValue() + " is given twice; the first is on line " + earlier.line);
        }
      }
    } else if (!isNull(node)) {
      throw refusal(lineOf(node), what + " must be a mapping, with lines like KEY: VALUE");
    }
    return keys;
  }

  /** A single value, with the environment's variables filled in and any password masked. */
  String textOf(Node node, String key) {
    if (isNull(node) || !(node instanceof ScalarNode scalar)) {
      throw refusal(
          lineOf(node),
          key + (isNull(node) ? " has no value" : " takes a single value, and no list or mapping"));
    }
    return Passwords.mask(
        VARIABLE
            .matcher(scalar.getValue())
            .replaceAll(
                variable -> {
                  String value =
                      variable.group(1).isEmpty()
                          ? environment.get(variable.group(2))
                          : variable.group().substring(1);
                  if (value == null) {
                    throw refusal(
                        lineOf(node),
                        "the environment variable " + variable.group(2) + " is not set");
                  }
                  return Matcher.quoteReplacement(value);
                }));
  }

  InputException refusal(int line, String reason) {
    return new InputException(name + " line " + line + ": " + reason);
  }

  static int lineOf(Node node) {
    return node.getStartMark().getLine() + 1;
  }

  /** A value as it must be written to be read back as this text. */
  static String quoted(String value) {
    boolean isPlain =
        value.matches("[A-Za-z_./][\\w./-]*")
            && !value.matches("(?i)null|true|false|yes|no|on|off|y|n|\\.(inf|nan|\\d.*)");
    return isPlain
        ? value
        : new TextNode(
                VARIABLE
                    .matcher(value)
                    .replaceAll(found -> Matcher.quoteReplacement("$" + found.group())))
            .toString();
  }

  private static boolean isNull(Node node) {
    return node.getTag().equals(Tag.NULL);
  }

  private static int firstOddLine(byte[] content) {
    List<String> lines = new String(content, UTF_8).lines().toList();
    return 1
        + IntStream.range(0, lines.size())
            .filter(i -> lines.get(i).matches("(?s).*[\\x{FFFD}\\x00-\\x08\\x0B-\\x1F].*"))
            .findFirst()
            .orElse(0);
  }
}
