package dev.wearline.transforms.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;

import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.message.Message;
import dev.wearline.transforms.message.MessageDecoder;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.table.Counts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Damaged text is read or refused in words, and every row is accounted for. */
class FuzzTest {
  private static final List<String> TIMES =
      List.of(
          "2024-10-27T02:30:00.25",
          "27.10.2024 2:30",
          "20241027023000",
          "45592.1",
          "1729996200000",
          "10/27/2024 2:30 AM");
  private static final List<String> NUMBERS =
      List.of("1.5", "-2e3", "7", "1234.5", "0.001", "-9999");
  private static final List<String> DAMAGE =
      List.of(
          "\"",
          "\\",
          "\\\"",
          ",",
          ";",
          " ",
          "\t",
          "\n",
          "\r",
          "=",
          "{",
          "}",
          "[",
          "]",
          ":",
          ".",
          "-",
          "e",
          "E99",
          "9999999999999999999999",
          "0",
          "#",
          "é",
          "\u2212",
          "\0",
          "null",
          "i",
          "Z",
          "+",
          "T",
          "%",
          "/",
          "Total");

  /** A format: its first line, a row from an asset, a time and a number, and its options. */
  private record Form(String head, String row, String options) {}

  private static final List<Form> FORMS =
      List.of(
          new Form("who,at,v\n", "%s,%s,%s\n", "--asset=who --time=at --timeZone=Europe/Berlin"),
          new Form("who;at;v\n", "\"%s\";%s;%s bar\n", "--asset=who --time=at --where=v>-5"),
          new Form(
              "who,at,v\n",
              "%s.x,%s,%s\n",
              "--tag=who --value=v --time=at --tagPattern=(?<asset>.+)\\.(?<measure>.+)"),
          new Form(
              "who,d,c,v\n",
              "%s,2024-01-01,0.5,%3$s\n",
              "--asset=who --time=d,c --age=v --missing=-9999"),
          new Form("", "{\"who\":\"%s\",\"at\":\"%s\",\"v\":%s}\n", "--asset=who --time=at"),
          new Form(
              "",
              "{\"who\":\"%s\",\"at\":\"%s\",\"l\":[{\"n\":\"a\",\"v\":%s}]}\n",
              "--asset=who --time=at --tag=l[].n --value=l[].v"),
          new Form("", "pump,who=%s v=%3$s,s=\"%2$s\" 1729996200000\n", "--asset=who"));

  @TempDir Path folder;

  @Test
  @Timeout(300)
  void briefly() throws IOException {
    fuzz(0, 1500);
  }

  @Test
  @Tag("soak")
  @Timeout(1800)
  void atLength() throws IOException {
    fuzz(1500, 60_000);
  }

  private void fuzz(int firstSeed, int seeds) throws IOException {
    int readable = 0;
    for (int seed = firstSeed; seed < firstSeed + seeds; seed++) {
      Random random = new Random(seed);
      Form form = FORMS.get(seed % FORMS.size());
      String time = pick(TIMES, random);
      StringBuilder text = new StringBuilder();
      IntStream.range(0, 12)
          .forEach(i -> text.append(form.row().formatted("m" + i, time, pick(NUMBERS, random))));
      int intact =
          form.head().length()
              + (random.nextInt(4) == 0 ? -form.head().length() : text.length() / 2);
      text.insert(0, form.head());
      for (int hits = 1 + random.nextInt(5); hits > 0; hits--) {
        int at = random.nextInt(intact, text.length());
        text.replace(at, at + random.nextInt(3), pick(DAMAGE, random));
      }
      try {
        readable += checkFile(text.toString(), form, intact > 0) ? 1 : 0;
        checkMessages(text.toString(), form);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("seed " + seed + ":\n" + text, e);
      }
    }
    assertThat(readable, greaterThan(seeds * 3 / 4));
  }

  /** Only a quoted line break, a blank line or a comment makes the rows fewer than the lines. */
  private boolean checkFile(String text, Form form, boolean startsWell) throws IOException {
    Path file = Files.writeString(folder.resolve("f"), text);
    Read read;
    try {
      read =
          Read.of(FilePlan.of(List.of(file.toString()), Read.options(form.options().split(" "))));
    } catch (InputException refusal) {
      return false;
    }
    long lines =
        text.lines().filter(line -> line.matches("(?s)[^#]*[a-z0-9].*")).count()
            - form.head().lines().count();
    if (startsWell && (form.head().isEmpty() || !text.contains("\""))) {
      assertThat(read.counts().get(Counts.ROWS_READ), greaterThanOrEqualTo(lines));
    }
    return true;
  }

  private static void checkMessages(String text, Form form) {
    List<byte[]> messages =
        text.lines()
            .skip(form.head().lines().count())
            .map(line -> (form.head() + line).getBytes(UTF_8))
            .toList();
    MessageDecoder decoder =
        MessageDecoder.fromSample(
            "t", List.of(Read.options(form.options().split(" "))), List.of(), messages);
    try {
      decoder.bind(0);
    } catch (InputException refusal) {
      return;
    }
    int[] heard = {0};
    MessageDecoder.Receiver receiver =
        new MessageDecoder.Receiver() {
          @Override
          public void reading(int item, Reading reading, Supplier<String> row) {
            heard[0]++;
          }

          @Override
          public void reject(int item, String reason, String row) {
            heard[0]++;
          }

          @Override
          public void filter(boolean byCondition) {
            heard[0]++;
          }

          @Override
          public void skippedValue() {}
        };
    for (byte[] message : messages) {
      heard[0] = 0;
      decoder.decode(new Message("t", null, message, 0), 0, List.of(receiver));
      String own = new String(message, UTF_8).substring(form.head().length());
      assertThat(own, heard[0] > 0 || !own.matches("(?s).*[a-z0-9].*"));
    }
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
