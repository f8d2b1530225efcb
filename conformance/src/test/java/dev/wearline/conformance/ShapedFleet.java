package dev.wearline.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;

/** A random fleet, which can be written in every shape that plants keep one in. */
final class ShapedFleet {
  static final Schema SCHEMA =
      new Schema.Parser()
          .parse(
              """
      {"type":"record","name":"reading","fields":[
        {"name":"who","type":"string"},
        {"name":"at","type":{"type":"long","logicalType":"timestamp-millis"}},
        {"name":"hours","type":"int"},
        {"name":"failed","type":"boolean"},
        {"name":"m","type":{"type":"record","name":"values","fields":[
          {"name":"heat","type":"double"}, {"name":"vib","type":["null","double"]}]}}]}""");

  private record Row(String who, Instant at, int hours, boolean failed, double heat, Double vib) {}

  private final List<Row> rows = new ArrayList<>();
  private final Random random;

  ShapedFleet(long seed) {
    random = new Random(seed);
    int[] lives = random.ints(14, 35, 75).toArray();
    for (int hour = 0; hour < 60; hour++) {
      for (int machine = 0; machine < lives.length; machine++) {
        if (hour <= lives[machine]) {
          double heat =
              50
                  + 20.0 * hour / lives[machine]
                  + random.nextGaussian()
                  + (random.nextInt(60) == 0 ? 40 : 0);
          rows.add(
              new Row(
                  "P" + machine,
                  Instant.parse("2025-03-01T00:00:00Z").plusSeconds(3600L * hour),
                  hour + 1,
                  hour == lives[machine],
                  Math.rint(heat * 100) / 100,
                  random.nextInt(8) == 0 ? null : random.nextInt(200, 260) / 100.0));
        }
      }
    }
  }

  String wideCsv() {
    return "who,at,hours,failed,m.heat,m.vib\n"
        + rows.stream()
            .map(
                row ->
                    Stream.of(row.who, row.at, row.hours, row.failed, row.heat, row.vib)
                        .map(cell -> Objects.toString(cell, ""))
                        .collect(Collectors.joining(",", "", "\n")))
            .collect(Collectors.joining());
  }

  /** The rows are shuffled, and dealt to three files. */
  Path writeLongForm(Path folder) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Row row : rows) {
      Stream.of(
              "hours,%s," + row.hours,
              "failed,%s," + row.failed,
              "m.heat,%s," + row.heat,
              "m.vib,%s," + row.vib)
          .filter(line -> !line.endsWith("null"))
          .forEach(line -> lines.add(row.who + ":" + line.formatted(row.at)));
    }
    Collections.shuffle(lines, random);
    for (int file = 0; file < 3; file++) {
      Files.writeString(
          Files.createDirectories(folder).resolve(file + ".csv"),
          "tag,at,value\n"
              + String.join(
                  "\n", lines.subList(file * lines.size() / 3, (file + 1) * lines.size() / 3)));
    }
    return folder;
  }

  List<Map.Entry<String, byte[]>> jsonMessages() {
    return rows.stream()
        .map(
            row ->
                Map.entry(
                    row.who,
                    ("{\"who\":\""
                            + row.who
                            + "\",\"at\":\""
                            + row.at
                            + "\",\"hours\":"
                            + row.hours
                            + ",\"failed\":"
                            + row.failed
                            + ",\"m\":{\"heat\":"
                            + row.heat
                            + ",\"vib\":"
                            + row.vib
                            + "}}")
                        .getBytes(UTF_8)))
        .toList();
  }

  List<Map.Entry<String, byte[]>> avroMessages(UnaryOperator<byte[]> frame) throws IOException {
    List<Map.Entry<String, byte[]>> messages = new ArrayList<>();
    for (Row row : rows) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
      new GenericDatumWriter<>(SCHEMA).write(record(row), encoder);
      messages.add(Map.entry(row.who, frame.apply(bytes.toByteArray())));
    }
    return messages;
  }

  Path writeAvro(Path file) throws IOException {
    try (DataFileWriter<GenericRecord> writer =
        new DataFileWriter<GenericRecord>(new GenericDatumWriter<>(SCHEMA))
            .create(SCHEMA, file.toFile())) {
      for (Row row : rows) {
        writer.append(record(row));
      }
    }
    return file;
  }

  private static GenericRecord record(Row row) {
    GenericRecord values = new GenericData.Record(SCHEMA.getField("m").schema());
    values.put("heat", row.heat);
    values.put("vib", row.vib);
    GenericRecord record = new GenericData.Record(SCHEMA);
    Map.of(
            "who",
            row.who,
            "at",
            row.at.toEpochMilli(),
            "hours",
            row.hours,
            "failed",
            row.failed,
            "m",
            values)
        .forEach(record::put);
    return record;
  }
}
