package dev.wearline.fleet;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wearline.transforms.job.EventOptions;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.log.LogSpec;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Model.OptionSpec;

/** The JSON Schema of the fleet file, made from the registry and the options' declarations. */
public final class FleetSchema {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private FleetSchema() {}

  public static String text() {
    ObjectNode analyses = mapping(Map.of()).put("minProperties", 1);
    Registry.analysisNames()
        .forEach(
            name -> {
              ObjectNode own =
                  mapping(FleetKeys.ofAnalysis(name))
                      .put(
                          "description", FleetKeys.describe(Registry.analysis(name).orElseThrow()));
              if (!own.has("required")) {
                own.putArray("type").add("object").add("null");
              }
              analyses.withObjectProperty("properties").set(name, own);
            });
    ObjectNode schema =
        JSON.objectNode()
            .put("$schema", "http://json-schema.org/draft-07/schema#")
            .put("title", "Wearline fleet file");
    schema.setAll(mapping(FleetKeys.ofRun()));
    ObjectNode keys = schema.withObjectProperty("properties");
    keys.putObject(FleetKeys.VERSION).put("const", FleetKeys.CURRENT);
    keys.set(FleetKeys.READINGS, mapping(FleetKeys.ofReadings()));
    keys.set(FleetKeys.ANALYSES, analyses);
    keys.set(LogSpec.EVENTS, events());
    keys.set(LogSpec.REGISTER, mapping(FleetKeys.ofRegister()));
    keys.set(LogSpec.WATCHED, mapping(FleetKeys.ofWatched()));
    keys.set(FleetKeys.SCORECARD, mapping(FleetKeys.ofScorecard()));
    schema.putArray("required").add(FleetKeys.ANALYSES);
    ArrayNode inputs = schema.putArray("anyOf");
    Stream.of(FleetKeys.READINGS, LogSpec.EVENTS)
        .forEach(key -> inputs.addObject().putArray("required").add(key));
    schema
        .putObject("definitions")
        .putObject("variable")
        .put("type", "string")
        .put("pattern", "\\$\\{.+\\}");
    schema.withObjectProperty("definitions").set("source", sourceOfEvents());
    return schema.toPrettyString().replace("\r\n", "\n") + "\n";
  }

  private static ObjectNode events() {
    ObjectNode source = JSON.objectNode().put("$ref", "#/definitions/source");
    ObjectNode any = JSON.objectNode();
    any.putArray("anyOf").add(source).addObject().put("type", "array").set("items", source);
    return any;
  }

  private static ObjectNode sourceOfEvents() {
    ObjectNode source = mapping(FleetKeys.ofEvents());
    source.withArrayProperty("required").add(EventOptions.KIND);
    ObjectNode kind = source.withObjectProperty("properties").withObjectProperty(EventOptions.KIND);
    kind.remove("type");
    kind.putArray("anyOf").add(single(ValueType.TEXT)).add(mapping(FleetKeys.ofKinds()));
    return source;
  }

  private static ObjectNode mapping(Map<String, OptionSpec> options) {
    ObjectNode mapping = JSON.objectNode().put("type", "object").put("additionalProperties", false);
    ObjectNode keys = mapping.putObject("properties");
    options.forEach(
        (name, option) -> {
          keys.putObject(name)
              .put("description", FleetKeys.describe(option))
              .setAll(valueOf(option));
          if (option.required()) {
            mapping.withArrayProperty("required").add(name);
          }
        });
    return mapping;
  }

  private static ObjectNode valueOf(OptionSpec option) {
    ObjectNode one = single(ValueType.of(option));
    if (!option.isMultiValue() && !FleetKeys.listsColumns(option)) {
      return one;
    }
    ObjectNode any = JSON.objectNode();
    ArrayNode forms = any.putArray("anyOf").add(one);
    forms.addObject().put("type", "array").set("items", one);
    if (FleetKeys.takesPairs(option)) {
      forms.addObject().put("type", "object").set("additionalProperties", single(ValueType.TEXT));
    }
    return any;
  }

  /** A number can be a text, such as a column's name. A variable can stand for any type. */
  private static ObjectNode single(ValueType type) {
    ObjectNode one = JSON.objectNode();
    if (type == ValueType.TEXT) {
      one.putArray("type").add(type.schemaName).add(ValueType.NUMBER.schemaName);
    } else {
      ArrayNode forms = one.putArray("anyOf");
      forms.addObject().put("type", type.schemaName);
      forms.addObject().put("$ref", "#/definitions/variable");
    }
    return one;
  }
}
