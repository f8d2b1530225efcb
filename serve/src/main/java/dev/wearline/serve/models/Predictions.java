package dev.wearline.serve.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.wearline.models.learning.Model;
import dev.wearline.transforms.decode.Renewal;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.predict.ModelKind;
import dev.wearline.transforms.predict.ModelKinds;
import dev.wearline.transforms.predict.RequestFields;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Answers a request with a model, by the same code as the pipeline's. */
public final class Predictions {
  private static final ObjectMapper JSON = new ObjectMapper();

  private Predictions() {}

  /**
   * One answer for an object, and an array of them for an array. For risk and remaining life, an
   * array of objects is one asset's history, oldest first, and an array of such arrays is several.
   */
  public static JsonNode answer(Model model, JsonNode request) {
    ModelKind<Model> kind = ModelKinds.of(model);
    List<String> known = new ArrayList<>(kind.requiredFields(model));
    Stream.of(Role.values())
        .flatMap(role -> Stream.ofNullable(model.training().roles().get(role.option())))
        .forEach(known::add);
    if (Renewal.holdsFor(model)) {
      known.add(RequestFields.RENEWED);
    }
    if (kind.needsAge()) {
      known.addAll(List.of(Role.AGE.option(), Role.COHORT.option(), Role.TIME.option()));
    }
    if (!request.isArray() || (kind.answersHistories() && !request.path(0).isArray())) {
      return JSON.valueToTree(kind.answer(model, readings(kind, request, known, "")));
    }
    ArrayNode answers = JSON.createArrayNode();
    for (JsonNode item : request) {
      answers.add(
          JSON.<JsonNode>valueToTree(
              kind.answer(model, readings(kind, item, known, "item " + answers.size() + ": "))));
    }
    return answers;
  }

  private static List<Fields> readings(
      ModelKind<?> kind, JsonNode item, List<String> known, String place) {
    if (!kind.answersHistories()) {
      return List.of(new Fields(item, known, place));
    }
    JsonNode history = item.isArray() ? item : JSON.createArrayNode().add(item);
    if (history.isEmpty()) {
      throw new BadRequest(place + "the history has no reading");
    }
    return IntStream.range(0, history.size())
        .mapToObj(i -> new Fields(history.get(i), known, place + "reading " + i + ": "))
        .toList();
  }
}
