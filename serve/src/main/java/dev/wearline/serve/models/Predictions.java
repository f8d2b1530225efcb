package dev.wearline.serve.models;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wearline.models.learning.LogisticModel;
import dev.wearline.models.learning.Model;
import dev.wearline.models.learning.RemainingLifeModel;
import dev.wearline.models.learning.WearHistory;
import dev.wearline.models.learning.WeibullModel;
import dev.wearline.models.life.RemainingLife;
import dev.wearline.transforms.decode.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Answers a request with a model, by the same code as the pipeline's. */
public final class Predictions {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
  private static final String AGE = Role.AGE.option();
  private static final String COHORT = Role.COHORT.option();

  private Predictions() {}

  /**
   * One answer for an object, and an array of them for an array. For remaining life, an array of
   * objects is one asset's history, oldest first, and an array of such arrays is several.
   */
  public static JsonNode answer(Model model, JsonNode request) {
    List<String> known = new ArrayList<>(required(model));
    known.addAll(model.training().roles().values());
    if (!(model instanceof LogisticModel)) {
      known.addAll(List.of(AGE, COHORT));
    }
    if (!request.isArray() || (model instanceof RemainingLifeModel && !request.path(0).isArray())) {
      return answerOne(model, request, known, "");
    }
    ArrayNode answers = JSON.arrayNode(request.size());
    request.forEach(
        item -> answers.add(answerOne(model, item, known, "item " + answers.size() + ": ")));
    return answers;
  }

  /** The fields that each object of a request must have. */
  static List<String> required(Model model) {
    List<String> names = new ArrayList<>();
    if (!(model instanceof LogisticModel)) {
      names.add(column(model, AGE));
    }
    if (model instanceof WeibullModel weibull && weibull.cohorts().size() > 1) {
      names.add(column(model, COHORT));
    }
    names.addAll(model.inputs());
    return names;
  }

  private static JsonNode answerOne(Model model, JsonNode item, List<String> known, String place) {
    if (model instanceof RemainingLifeModel life) {
      return remainingLife(life, item.isArray() ? item : JSON.arrayNode().add(item), known, place);
    }
    Fields fields = new Fields(item, known, place);
    return model instanceof LogisticModel logistic
        ? failure(logistic, fields)
        : weibull((WeibullModel) model, fields);
  }

  private static JsonNode failure(LogisticModel model, Fields fields) {
    double[] values = new double[model.features().size()];
    Arrays.setAll(values, i -> value(model.features().get(i), fields));
    double probability = model.probability(values);
    ObjectNode answer =
        JSON.objectNode()
            .put("probability", probability)
            .put("predicted", probability > 0.5 ? 1 : 0);
    model
        .unknownCategories(values)
        .forEach(name -> answer.withArray("unknown_categories").add(name));
    return answer;
  }

  private static double value(LogisticModel.Feature feature, Fields fields) {
    if (feature.categories().isEmpty()) {
      return fields.number(feature.name(), feature.mayBeMissing());
    }
    String name = fields.category(feature.name(), feature.mayBeMissing());
    int index = feature.categoryNames().indexOf(name);
    return name.isEmpty() ? Double.NaN : index < 0 ? LogisticModel.UNKNOWN_CATEGORY : index;
  }

  private static JsonNode remainingLife(
      RemainingLifeModel model, JsonNode readings, List<String> known, String place) {
    if (readings.isEmpty()) {
      throw new BadRequest(place + "the history has no reading");
    }
    WearHistory history = model.newHistory();
    List<String> inputs = model.inputs();
    for (int i = 0; i < readings.size(); i++) {
      Fields fields = new Fields(readings.get(i), known, place + "reading " + i + ": ");
      double age = fields.age(spelled(model, AGE, fields));
      if (age < history.age()) {
        // A history sent newest first would else be answered without a word.
        throw fields.refusal(
            "feature " + column(model, AGE) + " falls; send one life, oldest reading first");
      }
      history.add(age, inputs.stream().mapToDouble(name -> fields.number(name, true)).toArray());
    }
    ObjectNode answer = describe(history.age(), model.predict(history));
    ArrayNode drivers = answer.putArray("drivers");
    model.drivers(history).forEach(driver -> drivers.add(driver.input()));
    return answer;
  }

  private static JsonNode weibull(WeibullModel model, Fields fields) {
    String field = spelled(model, COHORT, fields);
    String cohort =
        model.cohorts().size() == 1 && !fields.has(field)
            ? model.cohorts().firstKey()
            : fields.category(field, false);
    WeibullModel.Cohort fit = model.cohorts().get(cohort);
    if (fit == null) {
      throw fields.refusal("feature " + field + " names no cohort of this model");
    }
    double age = fields.age(spelled(model, AGE, fields));
    return describe(age, fit.toWeibull().remainingLife(age))
        .put("p_failed", fit.toWeibull().failureProbability(age))
        .put("p_horizon", fit.toWeibull().failureProbabilityWithin(age, fit.horizon()));
  }

  private static ObjectNode describe(double age, RemainingLife life) {
    return JSON.objectNode()
        .put("age", age)
        .put("rul", life.expected())
        .put("rul_low", life.low())
        .put("rul_high", life.high());
  }

  /** A role may go by its own name as well as by that of its column in training. */
  private static String spelled(Model model, String role, Fields fields) {
    return fields.has(role) && !fields.has(column(model, role)) ? role : column(model, role);
  }

  private static String column(Model model, String role) {
    return model.training().roles().getOrDefault(role, role);
  }
}
