package dev.wearline.transforms.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.transforms.input.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NestedTest {
  @TempDir Path folder;

  private Read read(String text, String options) throws IOException {
    return Read.of(folder, text, options);
  }

  @Test
  void nestedFieldsAreColumns() throws IOException {
    Read read =
        read(
            "{\"t\":{\"id\":\"A\"},\"m\":null}\n{\"t\":{\"id\":\"B\"},\"m\":{\"x\":{\"y\":2}},\"l\":[{\"name\":\"a\",\"value\":1}]}\n",
            "--asset=t.id");
    assertThat(read.values(), contains("A m.x.y=NaN", "B m.x.y=2.0"));
    assertThat(read.plan().rows().columns(), contains("t.id", "m.x.y", "l"));
    assertThat(read.notes(), containsString("--tag='l[].name' --value='l[].value'"));
  }

  @Test
  void theItemsOfANamedArrayAreRows() throws IOException {
    Read read =
        read(
            "{\"at\":1704067200,\"l\":[{\"n\":\"a\",\"v\":1},{\"v\":2},{\"v\":3},{\"n\":\"b\",\"v\":4}]}\n",
            "--time=at --tag=l[].n --value=l[].v");
    assertThat(read.values(), contains("f a=1.0 b=4.0"));
    assertThat(read.rejects().stream().map(row -> row.get("item")).toList(), contains(1L, 2L));
  }

  @Test
  void oneObjectMayHoldArraysOfPairs() throws IOException {
    String text =
        "{\n\"r\":[{\"id\":\"A\",\"p\":[[1704067200,\"1\"],[1704067260,\"2\"]],\"q\":[1]},\n{\"id\":\"B\",\"p\":[[1704067300,\"3\"]]}]}";
    assertThat(
        read(text, "--asset=r[].id --time=r[].p[].0 --measures=r[].p[].1").values(),
        contains("A r[].p[].1=1.0", "A r[].p[].1=2.0", "B r[].p[].1=3.0"));
    assertThat(
        Read.refusal(folder, text, "--measures=r[].p[].1,r[].q[]"),
        containsString("only one array"));
  }

  @Test
  void aRecordBeyondALimitIsRejectedByItsName() throws IOException {
    Read read = read("[{\"a\":1},{\"a\":2,\"l\":[" + "1,".repeat(100_000) + "1]},{\"a\":3}]", "");
    assertThat(read.values(), contains("f a=1.0", "f a=3.0"));
    assertThat(read.reasons(), contains(containsString("limit of 100,000 items")));
  }

  @Test
  void jsonIsCheckedForItsEncodingAsTextIs() throws IOException {
    String line = "{\"who\":\"Zürich\",\"t\":1}";
    for (String text : List.of(line, "[" + line + "]")) {
      Read western = Read.of(folder, text.getBytes(ISO_8859_1), "--asset=who");
      assertThat(western.values(), contains("Zürich t=1.0"));
      assertThat(western.notes(), containsString("Windows-1252"));
    }
    byte[] russian = line.replace("Zürich", "Насос").getBytes("windows-1251");
    assertThat(
        assertThrows(InputException.class, () -> Read.of(folder, russian, "")).getMessage(),
        containsString("--encoding"));
    byte[] stray = ((line + "\n").repeat(3) + line.replace("ü", "~")).getBytes(UTF_8);
    stray[new String(stray, ISO_8859_1).indexOf('~')] = (byte) 0xFC;
    assertThat(
        Read.of(folder, stray, "--asset=who").reasons(),
        contains(containsString("not valid UTF-8")));
  }

  @Test
  void lineProtocolHasEscapesAndTypes() throws IOException {
    Read read =
        read(
            """
        # A comment
        my\\ pump,id=P\\,1\\=a n=3i,on=t,say="a \\"b\\", c=d",x=-1.5e1 1704067200000000000
        pump,id=P2 n=4u,on=FALSE 1704067260
        pump,id=P2 n= 1704067260
        """,
            "--asset=id");
    assertThat(read.values(), contains("P,1=a n=3.0 on=1.0 x=-15.0", "P2 n=4.0 on=0.0 x=NaN"));
    assertThat(read.times(), contains("2024-01-01T00:00:00Z", "2024-01-01T00:01:00Z"));
    assertThat(read.reasons(), contains("the line has an empty name or value"));
  }

  private static byte[] avro(String codec) throws IOException {
    Schema schema =
        new Schema.Parser()
            .parse(
                """
        {"type":"record","name":"r","fields":[
          {"name":"at","type":{"type":"long","logicalType":"timestamp-micros"}},
          {"name":"who","type":{"type":"enum","name":"e","symbols":["A","B"]}},
          {"name":"f","type":["null","float"]},
          {"name":"d","type":{"type":"bytes","logicalType":"decimal","precision":5,"scale":2}},
          {"name":"m","type":{"type":"map","values":"int"}},
          {"name":"l","type":{"type":"array","items":"double"}}]}""");
    String json =
        "{\"at\":1704067200000001,\"who\":\"B\",\"f\":{\"float\":31.1},\"d\":\"\\u0001\\u0000\",\"m\":{\"k\":7},\"l\":[1,2]}";
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataFileWriter<Object> writer = new DataFileWriter<>(new GenericDatumWriter<>(schema))) {
      writer
          .setCodec(CodecFactory.fromString(codec))
          .create(schema, bytes)
          .append(
              new GenericDatumReader<>(schema)
                  .read(null, DecoderFactory.get().jsonDecoder(schema, json)));
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "deflate", "snappy", "zstandard", "bzip2", "xz"})
  void avroIsReadByItsOwnSchema(String codec) throws IOException {
    Read read = Read.of(folder, avro(codec), "--asset=who --time=at");
    assertThat(read.values(), contains("B f=31.1 d=2.56 m.k=7.0"));
    assertThat(read.times(), contains("2024-01-01T00:00:00.000001Z"));
  }

  @Test
  void avroThatIsCutOffIsRefused() throws IOException {
    byte[] whole = avro("null");
    for (int cut : List.of(1, 20, 200)) {
      assertThat(
          assertThrows(
                  InputException.class,
                  () -> Read.of(folder, Arrays.copyOf(whole, whole.length - cut), ""))
              .getMessage(),
          containsString("cut off"));
    }
  }
}
