package dev.wearline.transforms.predict;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wearline.models.learning.Model;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.opinion.FailureSample;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.beam.sdk.annotations.Internal;

/** Models as versioned JSON files. The same model gives the same bytes. */
public final class ModelFiles {
  private static final int FORMAT = 1;
  private static final long LARGEST_FILE = 64 << 20;
  private static final String KIND_PREFIX = "wearline.";

  private static final String TRAINED_ON = "trainedOnFailures";
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(
              DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private ModelFiles() {}

  /** One of {@code logistic}, {@code risk}, {@code rul}, {@code weibull} and {@code life}. */
  public static String kindOf(Model model) {
    return ModelKinds.of(model).name();
  }

  /** Throws {@link InputException} for anything but a whole model. */
  public static Model read(Location file) {
    try {
      if (!file.exists()) {
        throw new IOException("there is no such file; make one with wearline train");
      }
      if (file.size() > LARGEST_FILE) {
        throw new IOException("it is larger than the limit of 64 MiB for a model");
      }
      try (InputStream in = file.open(0)) {
        return parse(in);
      }
    } catch (IOException e) {
      throw new InputException("model " + file + " cannot be used: " + reason(e));
    }
  }

  public static Model parse(InputStream in) throws IOException {
    JsonNode json = JSON.readTree(in);
    String kind = json.path("kind").asText();
    Optional<ModelKind<?>> known =
        ModelKinds.all().stream()
            .filter(each -> kind.equals(KIND_PREFIX + each.name()))
            .findFirst();
    if (known.isEmpty()) {
      throw new IOException("it is not a Wearline model");
    }
    if (json.path("format").asInt() != FORMAT) {
      throw new IOException(
          "it is in format "
              + json.path("format").asInt()
              + ", but this release reads format "
              + FORMAT);
    }
    return JSON.treeToValue(json, known.get().type());
  }

  public static byte[] toBytes(Model model) {
    return toBytes(model, List.of());
  }

  private static byte[] toBytes(Model model, List<String> failures) {
    ObjectNode json =
        JSON.createObjectNode().put("kind", KIND_PREFIX + kindOf(model)).put("format", FORMAT);
    json.setAll(JSON.<ObjectNode>valueToTree(model));
    if (!failures.isEmpty()) {
      json.set(TRAINED_ON, JSON.valueToTree(failures));
    }
    return (json.toPrettyString().replace("\r\n", "\n") + "\n").getBytes(UTF_8);
  }

  /** The file appears whole. */
  public static void write(Model model, Location file) throws IOException {
    file.replaceWith(toBytes(model));
  }

  /** Also saves which failures the model learned from, so that a scorecard can tell. */
  @Internal
  public static void write(Model model, FailureSample failures, Location file) throws IOException {
    file.replaceWith(toBytes(model, failures.hashes()));
  }

  /** It is empty if the file does not say. */
  static FailureSample failuresOf(Location file) {
    try (InputStream in = file.open(0)) {
      List<String> hashes = new ArrayList<>();
      JSON.readTree(in).path(TRAINED_ON).forEach(hash -> hashes.add(hash.asText()));
      return new FailureSample(hashes);
    } catch (IOException e) {
      throw new InputException("model " + file + " cannot be used: " + reason(e));
    }
  }

  /** A model may replace a model, even a damaged one, and nothing else. */
  @Internal
  public static void checkWritable(Location file) {
    if (file.exists() && !startsLikeAModel(file)) {
      throw new IllegalArgumentException(
          "model " + file + " exists and is not a Wearline model; name another file");
    }
    file.parent().requireWritable("the model's folder");
  }

  private static boolean startsLikeAModel(Location file) {
    try (InputStream in = file.open(0)) {
      String start = new String(in.readNBytes(200), UTF_8);
      return start.isEmpty()
          || start.replaceAll("\\s", "").startsWith("{\"kind\":\"" + KIND_PREFIX);
    } catch (IOException unreadable) {
      return false;
    }
  }

  private static String reason(IOException failure) {
    if (failure.getCause() instanceof IllegalArgumentException invalid) {
      return "it is damaged: " + invalid.getMessage();
    }
    if (failure instanceof JsonMappingException) {
      return "it is damaged: a part is missing or has the wrong type";
    }
    return failure instanceof JsonProcessingException
        ? "it is not whole JSON"
        : String.valueOf(failure.getMessage());
  }
}
